import { hasCode } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { withoutIsolates } from '../../protocol/language/translator.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import type { CallEnding, Delivery } from '../channels/call.ts';
import type { AppNotice } from '../context/app.ts';

export const DELIVERIES: Record<Delivery, AppNotice> = {
  taken: { title: msg('Done'), text: msg('The site has your receipt.'), isDone: true },
  'not-taken': {
    title: msg('The site did not take your receipt'),
    text: msg(
      'You signed just as the site withdrew its request. Ask the site before you try again.',
    ),
    isFinal: true,
  },
  unknown: {
    title: msg('You signed; the site may have it'),
    text: msg(
      'The site does not tell this window whether it took your receipt. Its page says how it went.',
    ),
  },
};

const SENDING: AppNotice = {
  title: msg('Signed'),
  text: msg('Your receipt is on its way to the site.'),
};

export const GO_BACK: AppNotice = {
  title: msg('Go back to the site to finish'),
  text: msg('You signed. The site gets your receipt when its page is open again.'),
};

export const NO_ANSWER_YET: AppNotice = {
  title: msg('Waiting for the site'),
  text: msg('Its page is busy or asleep. Go to it for a moment, and then come back here.'),
};

const UNSIGNED: AppNotice = {
  title: msg('Nothing was signed'),
  text: msg('You can go back to the site.'),
};

export const WITHDRAWN: AppNotice = {
  title: msg('The site withdrew its request'),
  text: msg('Nothing more is signed or sent.'),
  isFinal: true,
};

export const ORPHANED: AppNotice = {
  title: msg('This window has lost the site'),
  text: msg(
    'It was reloaded, or the site cut its link to other windows (Cross-Origin-Opener-Policy). It signs nothing more. Close it, and go on at the site.',
  ),
  isFinal: true,
};

const UNCONFIRMED: AppNotice = {
  title: msg('The site did not confirm your answer'),
  text: msg(
    "You signed, and the site's server may or may not have got it. Ask the site before you try again.",
  ),
  isFinal: true,
};

export function waitingFor(origin: string): AppNotice {
  return {
    title: t('Waiting for the site'),
    text: t('{origin} has not asked for anything yet.', { origin }),
  };
}

/**
 * A translated reason may be only a general one, so `detail` keeps the full English message for the
 * site's developer.
 */
function reasonFor(error: Error, outcome: string): Pick<AppNotice, 'text' | 'detail'> {
  const reason = withoutIsolates(explain(error));
  return {
    text: `${visibleLine(reason)} ${outcome}`,
    ...(reason !== error.message && { detail: visibleLine(error.message) }),
  };
}

/** What to tell a person whose request ended through no choice of theirs. */
export function explainError(error: unknown): AppNotice | undefined {
  if (hasCode(error, 'expired')) {
    return {
      title: t('This request has expired'),
      text: t('Nothing was signed. Ask the site again.'),
      isFinal: true,
    };
  }
  if (hasCode(error, 'damaged', 'newer-format', 'storage-unavailable', 'storage-full')) {
    return { title: t('Your vault cannot be read'), text: explain(error), isFinal: true };
  }
  if (!hasCode(error, 'invalid-request', 'too-large', 'not-allowed')) return undefined;
  return {
    title: t("TINGUIN refused the site's request"),
    ...reasonFor(error, t('Nothing was signed.')),
    isFinal: true,
  };
}

/** What the window says once a call has ended, if it has anything to say. */
export function explainEnding(ending: CallEnding): AppNotice | undefined {
  switch (ending.type) {
    case 'signed':
      return SENDING;
    case 'accepted':
      return {
        title: t('Done'),
        text: t("The site's server has accepted your answer."),
        isDone: true,
      };
    case 'performed':
      return undefined;
    case 'unsigned':
      return explainError(ending.error) ?? UNSIGNED;
    case 'seal-failed':
      return {
        title: t('TINGUIN refused the sealed request'),
        text: `${visibleLine(withoutIsolates(ending.reason))} ${t('Nothing was signed or sent.')}`,
        isFinal: true,
      };
    case 'not-accepted':
      return ending.refusal === undefined
        ? UNCONFIRMED
        : {
            title: t('The site refused your answer'),
            text: visibleLine(ending.refusal),
            isFinal: true,
          };
  }
}
