/** A kind of thing that is not shown as the author wrote it. */
export type Change =
  | 'struck'
  | 'raised'
  | 'lowered'
  | 'emphasis'
  | 'apart'
  | 'reordered'
  | 'generated'
  | 'case'
  | 'symbol'
  | 'box'
  | 'hidden'
  | 'image'
  | 'drawing'
  | 'link'
  | 'invisible'
  | 'media'
  | 'linked'
  | 'not-read';

/** What became of a document on its way to the screen. An author's preview lists it. */
export class Changes {
  readonly counts = new Map<Change, number>();
  /** What cannot be shown faithfully, each named for a message. */
  readonly refused = new Set<string>();

  add(change: Change, times: number = 1): void {
    if (times > 0) this.counts.set(change, (this.counts.get(change) ?? 0) + times);
  }
}
