import { abortError } from '../protocol/abort.ts';
import { TinguinError } from '../protocol/errors.ts';

export type LockState = 'none' | 'waiting' | 'held';

interface Waiter {
  grant(): void;
  refuse(error: TinguinError): void;
}

/** One holder, first come first served, and re-entrant for the holder. */
export class Lock<Owner> {
  #holder: Owner | undefined;
  #holds = 0;
  /** In order of arrival. An owner that asks again keeps its place. */
  readonly #queue = new Map<Owner, Set<Waiter>>();

  /** `report` hears of each owner that starts to wait, acquires or lets go. */
  constructor(private readonly report: (owner: Owner, state: LockState) => void) {}

  acquire(owner: Owner, signal?: AbortSignal): Promise<void> {
    if (signal?.aborted) return Promise.reject(abortError(signal));
    if (this.#holder === undefined || this.#holder === owner) {
      this.#holder = owner;
      this.#holds += 1;
      this.report(owner, 'held');
      return Promise.resolve();
    }
    const waiters = this.#queue.get(owner) ?? new Set();
    this.#queue.set(owner, waiters);
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        if (signal) waiter.refuse(abortError(signal));
        waiters.delete(waiter);
        if (waiters.size > 0) return;
        this.#queue.delete(owner);
        this.report(owner, 'none');
      };
      const waiter: Waiter = {
        grant() {
          signal?.removeEventListener('abort', leave);
          resolve();
        },
        refuse(error) {
          signal?.removeEventListener('abort', leave);
          reject(error);
        },
      };
      signal?.addEventListener('abort', leave);
      waiters.add(waiter);
      this.report(owner, 'waiting');
    });
  }

  release(owner: Owner): void {
    if (this.#holder !== owner) {
      throw new TinguinError(
        'invalid-state',
        'Only the session that holds the lock can release it.',
      );
    }
    this.#holds -= 1;
    if (this.#holds === 0) this.#passOn(owner);
  }

  /** Takes away every hold of an owner, and refuses its waiting calls. */
  evict(owner: Owner, error: TinguinError): void {
    for (const waiter of this.#queue.get(owner) ?? []) waiter.refuse(error);
    if (this.#queue.delete(owner)) this.report(owner, 'none');
    if (this.#holder === owner) this.#passOn(owner);
  }

  #passOn(from: Owner): void {
    const [next, waiters = new Set<Waiter>()] = this.#queue.entries().next().value ?? [];
    this.#holder = next;
    this.#holds = waiters.size;
    if (next !== undefined) this.#queue.delete(next);
    for (const waiter of waiters) waiter.grant();
    this.report(from, 'none');
    if (next !== undefined) this.report(next, 'held');
  }
}
