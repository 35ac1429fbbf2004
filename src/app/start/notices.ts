import { hasCode } from '../../protocol/errors.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import type { CallEnding, Delivery } from '../channels/call.ts';
import type { AppNotice } from '../context/app.ts';

export const DELIVERIES: Record<Delivery, AppNotice> = {
  taken: { title: 'Done', text: 'The site has your receipt.', isDone: true },
  'not-taken': {
    title: 'The site did not take your receipt',
    text: 'You signed just as the site withdrew its request. Ask the site before you try again.',
    isFinal: true,
  },
  unknown: {
    title: 'You signed; the site may have it',
    text: 'The site does not tell this window whether it took your receipt. Its page says how it went.',
  },
};

export const SENDING: AppNotice = {
  title: 'Signed',
  text: 'Your receipt is on its way to the site.',
};

export const GO_BACK: AppNotice = {
  title: 'Go back to the site to finish',
  text: 'You signed. The site gets your receipt when its page is open again.',
};

export const NO_ANSWER_YET: AppNotice = {
  title: 'Waiting for the site',
  text: 'Its page is busy or asleep. Go to it for a moment, and then come back here.',
};

const UNSIGNED: AppNotice = { title: 'Nothing was signed', text: 'You can go back to the site.' };

export const WITHDRAWN: AppNotice = {
  title: 'The site withdrew its request',
  text: 'Nothing more is signed or sent.',
  isFinal: true,
};

export const ORPHANED: AppNotice = {
  title: 'This window has lost the site',
  text:
    'It was reloaded, or the site cut its link to other windows (Cross-Origin-Opener-Policy). ' +
    'It signs nothing more. Close it, and go on at the site.',
  isFinal: true,
};

const UNCONFIRMED: AppNotice = {
  title: 'The site did not confirm your answer',
  text: "You signed, and the site's server may or may not have got it. Ask the site before you try again.",
  isFinal: true,
};

export function waitingFor(origin: string): AppNotice {
  return { title: 'Waiting for the site', text: `${origin} has not asked for anything yet.` };
}

/** What to tell a person whose request ended through no choice of theirs. */
export function explainError(error: unknown): AppNotice | undefined {
  if (hasCode(error, 'expired')) {
    return {
      title: 'This request has expired',
      text: 'Nothing was signed. Ask the site again.',
      isFinal: true,
    };
  }
  if (hasCode(error, 'damaged', 'newer-format', 'storage-unavailable', 'storage-full')) {
    return { title: 'Your vault cannot be read', text: error.message, isFinal: true };
  }
  if (!hasCode(error, 'invalid-request', 'too-large', 'not-allowed')) return undefined;
  return {
    title: "TINGUIN refused the site's request",
    text: `${visibleLine(error.message)} Nothing was signed.`,
    isFinal: true,
  };
}

/** What the window says once a call has ended, if it has anything to say. */
export function explainEnding(ending: CallEnding): AppNotice | undefined {
  switch (ending.type) {
    case 'signed':
      return SENDING;
    case 'accepted':
      return { title: 'Done', text: "The site's server has accepted your answer.", isDone: true };
    case 'performed':
      return undefined;
    case 'unsigned':
      return explainError(ending.error) ?? UNSIGNED;
    case 'seal-failed':
      return {
        title: 'TINGUIN refused the sealed request',
        text: `${visibleLine(ending.reason)} Nothing was signed or sent.`,
        isFinal: true,
      };
    case 'not-accepted':
      return ending.refusal === undefined
        ? UNCONFIRMED
        : {
            title: 'The site refused your answer',
            text: visibleLine(ending.refusal),
            isFinal: true,
          };
  }
}
