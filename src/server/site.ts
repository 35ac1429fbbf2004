import type { SignerCheck } from '../protocol/receipt.ts';
import type { Ledger } from './ledger.ts';

/** What every part of the server is handed. */
export interface Site {
  origin: string;
  tinguinUrl: string;
  ledger: Ledger;
  checkSigner: SignerCheck | undefined;
}
