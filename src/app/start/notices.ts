import { hasCode } from '../../protocol/errors.ts';
import { visibleLine } from '../../protocol/visible-text.ts';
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

export function waitingFor(origin: string): AppNotice {
  return { title: 'Waiting for the site', text: `${origin} has not asked for anything yet.` };
}

/** What to tell a person whose request ended through no choice of theirs. */
export function explainEnding(error: unknown): AppNotice | undefined {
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
