/** All that is kept of one account. A store keeps `data` as it is, and never looks into it. */
export interface AccountRecord {
  account: string;
  /** It starts at 1, and each commit raises it by one. */
  revision: number;
  data: string;
}

export interface RequestRecord {
  id: string;
  /** The hash of the token in its link. No two requests have the same. */
  linkHash: string;
  /** When it may be deleted, as `Date.now()` counts. Null for one that is kept for good. */
  deleteAt: number | null;
  data: string;
}

/**
 * Where `createConfirmations` keeps its data. Write one for a database other than SQLite and
 * PostgreSQL, and check it with `storeTests` from `tinguin/testing`.
 *
 * A read must see every commit that has resolved, in any process. A method that cannot do its work
 * must reject.
 */
export interface Store {
  /** Resolves with an account's record, or with undefined if there is none. */
  getAccount(account: string): Promise<AccountRecord | undefined>;
  /** Resolves with the request that has this id, or with undefined if there is none. */
  getRequest(id: string): Promise<RequestRecord | undefined>;
  /** Resolves with the request that has this `linkHash`, or with undefined if there is none. */
  getRequestByLink(linkHash: string): Promise<RequestRecord | undefined>;
  /**
   * Writes the account, and the request if there is one, durably and as one step. It does so only if
   * the stored revision is one below the new one, where an unknown account has revision 0. Otherwise
   * it writes nothing, and resolves with false.
   */
  commit(account: AccountRecord, request?: RequestRecord): Promise<boolean>;
  /** Deletes the requests whose `deleteAt` is before `time`. */
  deleteRequests(time: number): Promise<void>;
  /** Closes the connection to the database. */
  close?(): Promise<void>;
}
