import type { SignerCheck } from '../protocol/receipt.ts';
import type { Ledger } from './ledger.ts';

/** Says which account a request is logged in to, if any. It should read only the headers. */
export type Identify = (request: Request) => string | undefined | Promise<string | undefined>;

/** What every part of the server is handed. */
export interface Site {
  origin: string;
  tinguinUrl: string;
  ledger: Ledger;
  checkSigner: SignerCheck | undefined;
  identify: Identify | undefined;
}
