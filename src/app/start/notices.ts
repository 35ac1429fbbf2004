import { hasCode } from '../../protocol/errors.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import type { CallEnding } from '../channels/call.ts';
import type { AppNotice } from '../context/app.ts';

export const DONE: AppNotice = { title: 'Done', text: 'You can go back to the site.' };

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
      text: "Nothing was signed. Ask the site again. If it has only just asked, check this device's clock.",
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
      return DONE;
    case 'performed':
      return undefined;
    case 'unsigned':
      return explainError(ending.error);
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
