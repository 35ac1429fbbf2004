import type { Encoded } from '../certificates/x509/der-files.ts';
import type { Data } from '../primitives/data.ts';
import type { RequestContent } from '../protocol/request.ts';
import type { SealedHandler } from '../statements/sealed-handler.ts';
import { accept, type Accepted } from './accept.ts';
import { checkAccount } from './ledger.ts';
import { ask, endUnsigned } from './requests.ts';
import type { Site } from './site.ts';

export interface Sealing {
  /** The server's private key, as PEM, DER or JWK. */
  key: Data;
  /** For that key and origin, with its chain. */
  certificate?: Encoded | undefined;
  /** Of other keys that your servers use, while you change from one to the next. */
  otherFingerprints?: readonly string[];
}

type Secrets = Record<string, string>;

/** One sealed request. */
export interface SealedAsk<Result> {
  account: string;
  content: RequestContent;
  expiresIn?: number;
  /** Looks at the answers before anything is recorded. To refuse them, throw a `SealedRefusal`. */
  check?: (answer: Pick<Accepted, 'claims'> & { secrets: Secrets }) => void | Promise<void>;
  /** Runs once the receipt is recorded as accepted. What it returns goes to the page. */
  accept?: (answer: Accepted & { secrets: Secrets }) => Result | Promise<Result>;
}

export function seal<Result>(
  site: Site,
  handler: SealedHandler,
  post: Request,
  order: SealedAsk<Result>,
): Promise<Response> {
  const { account, content, expiresIn } = order;
  checkAccount(account);
  return handler.handle(post, {
    request: async () => (await ask(site, account, content, { expiresIn })).request,
    // Any key passes here, because `accept` checks it against the account's keys.
    key: 'first-use',
    sessionKey: 'first-use',
    async accept({ claims, receipt, secrets }) {
      let accepted: Accepted;
      try {
        await order.check?.({ claims, secrets });
        accepted = await accept(site, account, receipt);
      } catch (error) {
        // No one else has this request, so it can never be answered now.
        await endUnsigned(site, claims.nonce, 'cancelled').catch(() => undefined);
        throw error;
      }
      return order.accept?.({ ...accepted, secrets });
    },
  });
}
