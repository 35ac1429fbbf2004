import type { LinkPageData } from '../../protocol/link-page.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import type { Confirmation } from '../records.ts';

/** Why a link shows no request. */
export type Closure = Exclude<Confirmation['state'], 'open'> | 'unknown' | 'unavailable';

interface LinkWords {
  asks: Record<TinguinRequest['type'], string>;
  review: string;
  about: string;
  needsScript: string;
  closures: Record<Closure, [title: string, text: string]>;
  script: LinkPageData['words'];
}

export function linkWords(): LinkWords {
  return {
    asks: {
      payment: 'You are asked to confirm a payment',
      document: 'You are asked to sign a document',
      form: 'You are asked to fill in a form',
    },
    review: 'Review',
    about:
      'It opens in TINGUIN, where you read it in full. Nothing is signed until you approve it there.',
    needsScript: 'This page needs JavaScript.',
    closures: {
      accepted: ['Confirmed', 'The site has the signed receipt. You can close this page.'],
      declined: ['Declined', 'This request was declined. You can close this page.'],
      cancelled: ['Cancelled', 'The site has withdrawn this request.'],
      expired: ['This link has expired', 'Ask the site for a new one.'],
      unknown: [
        'This link leads nowhere',
        'It may be cut short, or too old. Ask the site for a new one.',
      ],
      unavailable: ['Please try again in a minute', 'The site cannot show this request just now.'],
    },
    script: {
      open: 'Go on in the TINGUIN window.',
      retry: 'Try again',
      noPopup: 'The window did not answer. Press the button again to go on in this tab.',
      closed: 'You left without an answer. The request is still open.',
      notSent: 'Your answer has not reached the site yet.',
      logIn:
        'The site does not know your key yet. Log in to the site in this browser, and then go on here.',
      otherKey:
        'The site knows you by another key, so it refused the receipt. Ask the site for help.',
      refused: 'This request could not be completed. Ask the site for help.',
    },
  };
}
