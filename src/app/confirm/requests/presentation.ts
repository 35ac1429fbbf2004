import type { ReceiptClaims } from '../../../protocol/receipt.ts';
import type { Approval } from '../../../tinguin/windows/approval.ts';
import type { CertifiedKey } from '../../../vault/sites/index.ts';

/** What the person has approved. */
export interface Approved {
  claims: Pick<ReceiptClaims, 'shown' | 'payment' | 'answers'>;
  secrets?: Record<string, string>;
  /** What they typed themselves, none of which may be the vault's password. */
  typed?: string[];
}

/** A request, ready to be shown. */
export interface Presentation {
  approval: Approval;
  /** Says in the vault's prompt what is being approved. It holds none of the site's own words. */
  purpose: (origin: string) => string;
  /** Names it in the list of receipts. */
  readonly title: string;
  read: () => Approved;
  /** The key to sign with, in place of the site's own. */
  certified?: () => Promise<CertifiedKey>;
}
