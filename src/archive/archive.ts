/** Texts by record id. `undefined` stands for no record. */
export type Records = ReadonlyMap<string, string | undefined>;

/** Where records are kept. It only ever sees text, and what is secret comes to it encrypted. */
export interface Archive {
  /** Resolves with a record's text, or with undefined if there is no such record. */
  get(id: string): Promise<string | undefined>;
  /** The records whose id starts with `prefix`, ordered by id. */
  list(prefix: string): Promise<[id: string, text: string][]>;
  /**
   * Makes all of `writes` or none, and resolves only once they are stored. It writes nothing, and
   * resolves with false, if any record differs from `expected`.
   */
  commit(writes: Records, expected?: Records): Promise<boolean>;
  /**
   * Connects to the other windows or processes that share this archive. `hear` receives their
   * announcements, and the returned function sends one to them. Without this method, they are not
   * told when the vault is locked or a key is deleted.
   */
  join?(hear: (news: string) => void): (news: string) => void;
}
