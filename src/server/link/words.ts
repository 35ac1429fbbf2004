import { pickLanguage } from '../../protocol/language/languages.ts';
import { loadTranslator } from '../../protocol/language/load-catalogue.ts';
import type { LinkPageData } from '../../protocol/link-page.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import type { Confirmation } from '../records.ts';

/** Why a link shows no request. */
export type Closure = Exclude<Confirmation['state'], 'open'> | 'unknown' | 'unavailable';

export interface LinkWords {
  language: string;
  asks: Record<TinguinRequest['type'], string>;
  review: string;
  about: string;
  needsScript: string;
  closures: Record<Closure, [title: string, text: string]>;
  script: LinkPageData['words'];
}

/** @param visit Its `Accept-Language` decides. Browsers list their languages in order. */
export async function linkWords(visit: Request): Promise<LinkWords> {
  const accepted = (visit.headers.get('Accept-Language') ?? '')
    .split(',')
    .map((part) => part.replace(/;.*/, '').trim());
  const { language, t } = await loadTranslator(pickLanguage(accepted));
  return {
    language,
    asks: {
      payment: t('You are asked to confirm a payment'),
      document: t('You are asked to sign a document'),
      form: t('You are asked to fill in a form'),
    },
    review: t('Review'),
    about: t(
      'It opens in TINGUIN, where you read it in full. Nothing is signed until you approve it there.',
    ),
    needsScript: t('This page needs JavaScript.'),
    closures: {
      accepted: [t('Confirmed'), t('The site has the signed receipt. You can close this page.')],
      declined: [t('Declined'), t('This request was declined. You can close this page.')],
      cancelled: [t('Cancelled'), t('The site has withdrawn this request.')],
      expired: [t('This link has expired'), t('Ask the site for a new one.')],
      unknown: [
        t('This link leads nowhere'),
        t('It may be cut short, or too old. Ask the site for a new one.'),
      ],
      unavailable: [
        t('Please try again in a minute'),
        t('The site cannot show this request just now.'),
      ],
    },
    script: {
      open: t('Go on in the TINGUIN window.'),
      retry: t('Try again'),
      noPopup: t('The window did not answer. Press the button again to go on in this tab.'),
      closed: t('You left without an answer. The request is still open.'),
      notSent: t('Your answer has not reached the site yet.'),
      logIn: t(
        'The site does not know your key yet. Log in to the site in this browser, and then go on here.',
      ),
      otherKey: t(
        'The site knows you by another key, so it refused the receipt. Ask the site for help.',
      ),
      refused: t('This request could not be completed. Ask the site for help.'),
    },
  };
}
