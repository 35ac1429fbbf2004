import type { TinguinRequest } from './request.ts';

/** What the server writes into a link's page for its script. */
export interface LinkPageData {
  tinguinUrl: string;
  request: TinguinRequest;
  words: {
    open: string;
    retry: string;
    noPopup: string;
    closed: string;
    notSent: string;
    logIn: string;
    otherKey: string;
    refused: string;
  };
}

/** What that script posts to the link. */
export type LinkOutcome = { receipt: string } | { declined: true };
