import { MAX_SITE_COUNTER } from '../../protocol/limits.ts';
import { thumbprintOf } from '../../protocol/receipt.ts';
import { deriveSiteKey, type SiteKey } from '../roots/derive-site-key.ts';
import type { RootSecret } from '../roots/derive.ts';
import { currentRoot, secretOf, type Roots } from '../roots/roots.ts';
import type { Forgotten, KeyRef, Site } from './site-record.ts';

/** Why the person must be asked before any key can sign. */
export type Obstacle =
  /** The request lists keys, and none of them is here. */
  | 'unlisted'
  /** The request lists only keys that the person has forgotten. */
  | 'forgotten'
  /** The site had a key, but the vault can no longer identify or derive it. */
  | 'lost';

/** The person's answer to an obstacle. */
export type Consent = 'new-key' | 'forgotten-key';

interface Sources {
  roots: Roots;
  masterRoot: RootSecret;
  forgotten: Forgotten;
  site?: Site | undefined;
  /** The site has a record, and it does not open. */
  isDamaged?: boolean;
  /** The record of the roots does not open, so the one that is left may be retired. */
  areRootsLost?: boolean;
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, i) => from + i);

/** All the keys that a person has or can derive for one origin, and the rules for which of them signs. */
export class SiteKeys {
  readonly origin: string;
  readonly site: Site | undefined;
  /** Keys with a lower counter are forgotten. */
  readonly #counter: number;

  constructor(private readonly sources: Sources) {
    this.origin = sources.forgotten.origin;
    this.site = sources.site;
    this.#counter = (this.site?.keys[0] ?? sources.forgotten).counter;
  }

  /** The key for a site that has none yet. */
  get newest(): KeyRef {
    return { root: this.sources.roots.current, counter: this.#counter };
  }

  /** Undefined if its root is not here. */
  async keyOf(ref: KeyRef): Promise<SiteKey | undefined> {
    if ('jwk' in ref) return ref.jwk;
    const { roots, masterRoot } = this.sources;
    const root = roots.all.find(({ id }) => id === ref.root);
    return root && deriveSiteKey(secretOf(root, masterRoot), this.origin, ref.counter);
  }

  isForgotten({ counter }: KeyRef): boolean {
    return counter < this.#counter;
  }

  /** The best of the keys that have one of these thumbprints. */
  async find(thumbprints: readonly string[]): Promise<KeyRef | undefined> {
    for (const ref of this.#candidates()) {
      const key = await this.keyOf(ref);
      if (key && thumbprints.includes(await thumbprintOf(key))) return ref;
    }
    return undefined;
  }

  /**
   * @param listed The request's `keys`. A page's script can forge them, so they only select among
   * the person's keys for this origin.
   */
  async choose(listed: readonly string[], consent?: Consent): Promise<KeyRef | Obstacle> {
    if (consent === 'new-key') return this.newest;
    if (listed.length === 0) {
      const first = this.site?.keys[0] ?? this.newest;
      const { isDamaged, areRootsLost } = this.sources;
      return isDamaged || (areRootsLost && !this.site) || !(await this.keyOf(first))
        ? 'lost'
        : first;
    }
    const found = await this.find(listed);
    if (!found) return 'unlisted';
    return this.isForgotten(found) && consent !== 'forgotten-key' ? 'forgotten' : found;
  }

  /**
   * The key to name in a receipt's `next_key`, if any. It has the same counter, so that it never
   * links a forgotten key to a newer one.
   */
  async successorOf(ref: KeyRef): Promise<SiteKey | undefined> {
    const root = this.sources.roots.current;
    if (this.sources.areRootsLost) return undefined;
    if (this.isForgotten(ref) || ('root' in ref && ref.root === root)) return undefined;
    return this.keyOf({ root, counter: ref.counter });
  }

  /**
   * The site key from which the key for sealed requests is derived. Servers pin that key, so it
   * stays the same when the site moves to a `next_key`.
   */
  async forSessions(): Promise<KeyRef> {
    const ref = this.site?.sessionKey ?? this.site?.keys[0];
    return ref && (await this.keyOf(ref)) ? ref : this.newest;
  }

  /** The current root's first, and the forgotten ones last. */
  #candidates(): KeyRef[] {
    const { roots, forgotten } = this.sources;
    const current = currentRoot(roots);
    const others = roots.all.filter((root) => root !== current).toReversed();
    const ordered = [
      current,
      ...others.toSorted((a, b) => Number(a.isRetired ?? 0) - Number(b.isRetired ?? 0)),
    ];
    const derived = (counters: number[]): KeyRef[] =>
      ordered.flatMap(({ id }) => counters.map((counter) => ({ root: id, counter })));
    const stored = [...(this.site?.keys ?? []), ...forgotten.keys].filter((key) => 'jwk' in key);
    return [
      ...derived(range(this.#counter, MAX_SITE_COUNTER + 1)),
      ...stored,
      ...derived(range(0, this.#counter).toReversed()),
    ];
  }
}
