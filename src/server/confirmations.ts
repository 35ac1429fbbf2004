import { checkArgument } from '../protocol/errors.ts';
import { isTrustworthyOrigin, urlOf } from '../protocol/origin.ts';
import type { SignerCheck } from '../protocol/receipt.ts';
import type { RequestContent } from '../protocol/request.ts';
import type { Store } from '../protocol/store.ts';
import { WELL_KNOWN_PATH } from '../protocol/well-known.ts';
import { accept, type Accepted } from './accept.ts';
import { removeKey } from './keys.ts';
import { Ledger, unavailable } from './ledger.ts';
import { linkHandler } from './link/handle-link.ts';
import { middlewareFor, type Middleware } from './middleware.ts';
import type { AccountKey, Confirmation } from './records.ts';
import { ask, endUnsigned, LINK_PATH, type Asked } from './requests.ts';
import { seal, type SealedAsk, type Sealing } from './sealed.ts';
import type { Identify, Site } from './site.ts';
import { wait } from './wait.ts';

const NEW_KEY_SECONDS = 600;
const MAX_NEW_KEY_SECONDS = 86_400;

export interface ConfirmationsOptions {
  /** Your site's origin, such as `'https://shop.example'`. */
  origin: string;
  /** The address of the TINGUIN that your site uses. */
  tinguinUrl: string | URL;
  /** A SQLite file's path, a `postgres://` URL, or a `Store`. The default is `'tinguin.sqlite'`. */
  database?: string | Store | undefined;
  /** For links. Without it, only a key that the account has already can answer one. */
  identify?: Identify;
  /** For requests with `signer`: `certifiedBy(…)` from `tinguin/certificates`. */
  checkSigner?: SignerCheck;
  /** For `seal`. */
  sealing?: Sealing;
}

/** A site's requests, receipts and keys. A call that cannot reach the database rejects with `storage-unavailable`. */
export interface Confirmations {
  /**
   * Makes a request for an account, with that account's keys in it, and keeps it.
   *
   * ```ts
   * const { id, request } = await confirmations.ask('ada', { type: 'payment', payee, amount });
   * ```
   *
   * @param options.expiresIn In seconds. The default is 900.
   * @throws `invalid-request`, or `busy` if the account has 100 open requests.
   */
  ask(account: string, content: RequestContent, options?: { expiresIn?: number }): Promise<Asked>;
  /**
   * Verifies a receipt for one of this account's open requests, and records it. That succeeds once.
   *
   * ```ts
   * const { id, claims } = await confirmations.accept('ada', receipt);
   * ```
   *
   * @throws `already-accepted`, `cancelled`, `declined` or `expired`, each with the request's `id`; or
   * what `verifyReceipt` throws, which leaves the request open.
   */
  accept(account: string, receipt: string): Promise<Accepted>;
  /** Looks up a request's current state. It resolves with undefined for an unknown id. */
  get(id: string): Promise<Confirmation | undefined>;
  /**
   * Resolves once the request is no longer open, whichever process has ended it.
   *
   * ```ts
   * const { id, link } = await confirmations.ask('ada', content, { expiresIn: 86_400 });
   * await mail(link);
   * const { state, receipt } = await confirmations.wait(id);
   * ```
   *
   * @throws `not-found`, `aborted`, or `closed` after `close`.
   */
  wait(id: string, options?: { signal?: AbortSignal | undefined }): Promise<Confirmation>;
  /**
   * Serves the links, which are under `/tinguin/`. With `sealing`, it serves `/.well-known/tinguin.json`
   * too. For any other path it gives undefined.
   */
  handle(request: Request): Promise<Response | undefined>;
  /** Like `handle`, for Express or Node's own server: `app.use(confirmations.middleware)`. */
  readonly middleware: Middleware;
  /** Withdraws a request. It gives false if the request was no longer open, so `get` can say why. */
  cancel(id: string): Promise<boolean>;
  /** Answers one POST of `requestSealed`. It needs the option `sealing`. */
  seal<Result>(post: Request, order: SealedAsk<Result>): Promise<Response>;
  /** The keys that an account is known by, oldest first. */
  listKeys(account: string): Promise<AccountKey[]>;
  /**
   * Lets one new key enrol, within `expiresIn` seconds or else ten minutes. Call it only once the person
   * has proved in another way that the account is theirs.
   */
  allowNewKey(account: string, options?: { expiresIn?: number }): Promise<void>;
  /** Stops accepting a key. It gives false if the account did not have it. */
  removeKey(account: string, thumbprint: string): Promise<boolean>;
  /** Finishes the changes that have begun, and closes the database. */
  close(): Promise<void>;
}

async function openStore(database: string | Store): Promise<Store> {
  const problem = "Pass database: a SQLite file's path, a postgres:// URL, or a Store.";
  if (typeof database !== 'string') {
    checkArgument(typeof (Object(database) as Partial<Store>).commit === 'function', problem);
    return database;
  }
  checkArgument(database !== '' && !/^(?!postgres(ql)?:)[\w+]+:\/\//.test(database), problem);
  return (await import('./sql-store.ts')).openSqlStore(database).catch((cause: unknown) => {
    throw unavailable(cause);
  });
}

/**
 * A site's whole server side: it keeps each request, accepts its receipt once, and stores each
 * account's keys.
 *
 * ```ts
 * const confirmations = await createConfirmations({
 *   origin: 'https://shop.example',
 *   tinguinUrl: 'https://tinguin.example',
 * });
 * ```
 */
export async function createConfirmations(options: ConfirmationsOptions): Promise<Confirmations> {
  const {
    origin,
    tinguinUrl,
    database = 'tinguin.sqlite',
    identify,
    checkSigner,
    sealing,
  } = { ...options };
  checkArgument(
    isTrustworthyOrigin(origin) && urlOf(origin)?.origin === origin,
    "Pass origin: your site's HTTPS origin with no path or final slash, such as 'https://shop.example'.",
  );
  checkArgument(
    isTrustworthyOrigin(String(tinguinUrl)) && urlOf(String(tinguinUrl))?.origin !== origin,
    "Pass tinguinUrl: TINGUIN's HTTPS address, on an origin of its own, such as 'https://tinguin.example'.",
  );
  const sealed =
    sealing &&
    (await (
      await import('../statements/sealed-handler.ts')
    ).createSealedHandler({ ...sealing, origin }));
  const ledger = new Ledger(await openStore(database));
  const site: Site = { origin, tinguinUrl: String(tinguinUrl), ledger, identify, checkSigner };
  await ledger.sweep();

  const handleLink = linkHandler(site);
  const isOurs = (path: string): boolean =>
    path.startsWith(LINK_PATH) || (sealed !== undefined && path === WELL_KNOWN_PATH);
  async function handle(request: Request): Promise<Response | undefined> {
    const { pathname } = new URL(request.url);
    if (!isOurs(pathname)) return undefined;
    return pathname === WELL_KNOWN_PATH
      ? sealed?.wellKnown(sealing?.otherFingerprints)
      : handleLink(request);
  }

  return {
    handle,
    middleware: middlewareFor(origin, isOurs, handle),
    wait: (id, { signal } = {}) => wait(site, id, signal),
    ask: (account, content, more) => ask(site, account, content, more),
    accept: async (account, receipt) => accept(site, account, receipt),
    async get(id) {
      await ledger.sweep();
      return (await ledger.entry(id))?.confirmation;
    },
    cancel: (id) => endUnsigned(site, id, 'cancelled'),
    async seal(post, order) {
      checkArgument(
        sealed !== undefined,
        'To seal requests, pass sealing: { key } to createConfirmations.',
      );
      return seal(site, sealed, post, order);
    },
    listKeys: async (account) => (await ledger.account(account)).keys,
    async allowNewKey(name, { expiresIn = NEW_KEY_SECONDS } = {}) {
      checkArgument(
        Number.isFinite(expiresIn) && expiresIn > 0 && expiresIn <= MAX_NEW_KEY_SECONDS,
        'Pass expiresIn as seconds, above 0 and within a day.',
      );
      await ledger.change(name, (account) => {
        account.newKeyUntil = Date.now() + expiresIn * 1000;
        return { value: undefined };
      });
    },
    removeKey: async (name, thumbprint) =>
      ledger.change(name, (account) => ({ value: removeKey(account, thumbprint) })),
    close: () => ledger.close(),
  };
}
