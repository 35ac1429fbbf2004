/** Texts by record id. `undefined` stands for no record. */
export type Records = ReadonlyMap<string, string | undefined>;

/** Where records are kept. It only ever sees text, and what is secret comes to it encrypted. */
export interface Archive {
  get(id: string): Promise<string | undefined>;
  /** The records whose id starts with `prefix`, ordered by id. */
  list(prefix: string): Promise<[id: string, text: string][]>;
  /**
   * Makes all of `writes` or none, and resolves only once they are stored. It writes nothing, and
   * resolves with false, if any record differs from `expected`.
   */
  commit(writes: Records, expected?: Records): Promise<boolean>;
  /**
   * Joins those who share this archive. `hear` gets what the others announce, and the function
   * returned announces to them. Without it, a lock or a deleted key does not reach other users of it.
   */
  join?(hear: (news: string) => void): (news: string) => void;
}
