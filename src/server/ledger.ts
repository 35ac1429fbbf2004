import { checkArgument, messageOf, TinguinError } from '../protocol/errors.ts';
import {
  DATABASE_TIMEOUT_SECONDS,
  MAX_ACCOUNT_CHARACTERS,
  UNANSWERED_DAYS,
} from '../protocol/limits.ts';
import type { RequestRecord, Store } from '../protocol/store.ts';
import {
  newAccount,
  readAccount,
  readConfirmation,
  writeConfirmation,
  type Account,
  type Confirmation,
} from './records.ts';

const HOUR_MS = 3_600_000;

/** A confirmation, with the hash of its link's token. */
export interface Entry {
  confirmation: Confirmation;
  linkHash: string;
}

/** What a decision gives its caller. With no `entry` and an unchanged account, nothing is written. */
interface Decision<T> {
  value: T;
  entry?: Entry;
}

export function unavailable(cause: unknown): TinguinError {
  const reason =
    messageOf(cause).replace(/^The database cannot be opened: |\.$/g, '') || 'it does not answer';
  return new TinguinError('storage-unavailable', `The database cannot be used: ${reason}.`, {
    cause,
  });
}

export function checkAccount(account: unknown): asserts account is string {
  checkArgument(
    typeof account === 'string' &&
      account !== '' &&
      account.length <= MAX_ACCOUNT_CHARACTERS &&
      account.isWellFormed() &&
      !account.includes('\0'),
    `Pass account: your id for the person, as a string of 1 to ${MAX_ACCOUNT_CHARACTERS} characters.`,
  );
}

function recordOf({ confirmation, linkHash }: Entry): RequestRecord {
  const { id, state, request } = confirmation;
  const deleteAt =
    state === 'accepted' ? null : Date.parse(request.expiresAt) + UNANSWERED_DAYS * 24 * HOUR_MS;
  return { id, linkHash, deleteAt, data: writeConfirmation(confirmation) };
}

const entryOf = (record: RequestRecord | undefined): Entry | undefined =>
  record && { confirmation: readConfirmation(record.data), linkHash: record.linkHash };

/**
 * Reads and changes a store. Every change to an account or its requests raises the account's
 * revision. If two changes race, even across processes, one commits and the other is retried.
 */
export class Ledger {
  /** By account, the last change that this process has begun. Taking turns here spares retries. */
  readonly #turns = new Map<string, Promise<unknown>>();
  #sweptAt = -Infinity;
  #isClosed = false;

  constructor(private readonly store: Store) {}

  get isClosed(): boolean {
    return this.#isClosed;
  }

  async account(name: string): Promise<Account> {
    checkAccount(name);
    const record = await this.#use((store) => store.getAccount(name));
    return record ? readAccount(record.data) : newAccount();
  }

  async entry(id: unknown): Promise<Entry | undefined> {
    if (typeof id !== 'string' || !/^[\w-]{22,128}$/.test(id)) return undefined;
    return entryOf(await this.#use((store) => store.getRequest(id)));
  }

  async entryByLink(linkHash: string): Promise<Entry | undefined> {
    return entryOf(await this.#use((store) => store.getRequestByLink(linkHash)));
  }

  /** `decide` may change the account that it is given. It may run more than once, and must read any request anew. */
  change<T>(
    name: string,
    decide: (account: Account) => Decision<T> | Promise<Decision<T>>,
  ): Promise<T> {
    checkAccount(name);
    const deadline = performance.now() + DATABASE_TIMEOUT_SECONDS * 1000;
    const run = (): Promise<T> => this.#change(name, decide, deadline);
    const turn = (this.#turns.get(name) ?? Promise.resolve()).then(run, run).finally(() => {
      if (this.#turns.get(name) === turn) this.#turns.delete(name);
    });
    this.#turns.set(name, turn);
    return turn;
  }

  /** Deletes old requests that were never accepted, at most once an hour. If it fails, the next one makes up for it. */
  async sweep(): Promise<void> {
    if (Date.now() - this.#sweptAt < HOUR_MS) return;
    this.#sweptAt = Date.now();
    await this.#use((store) => store.deleteRequests(Date.now())).catch(() => undefined);
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    await Promise.allSettled(this.#turns.values());
    this.#isClosed = true;
    await this.store.close?.();
  }

  async #change<T>(
    name: string,
    decide: (account: Account) => Decision<T> | Promise<Decision<T>>,
    deadline: number,
  ): Promise<T> {
    for (let tries = 1; performance.now() < deadline; tries++) {
      const record = await this.#use((store) => store.getAccount(name));
      const account = record ? readAccount(record.data) : newAccount();
      const before = JSON.stringify(account);
      const { value, entry } = await decide(account);
      const next = {
        account: name,
        revision: (record?.revision ?? 0) + 1,
        data: JSON.stringify(account),
      };
      if (!entry && next.data === before) return value;
      if (await this.#use((store) => store.commit(next, entry && recordOf(entry)))) return value;
      await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(2 ** tries, 50)));
    }
    throw unavailable(`this account has been busy for ${DATABASE_TIMEOUT_SECONDS} seconds`);
  }

  async #use<T>(work: (store: Store) => Promise<T>): Promise<T> {
    if (this.#isClosed)
      throw new TinguinError('invalid-state', 'These confirmations have been closed.');
    try {
      return await work(this.store);
    } catch (cause) {
      throw unavailable(cause);
    }
  }
}
