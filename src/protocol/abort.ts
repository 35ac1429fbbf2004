import { TinguinError } from './errors.ts';

/** The error for an aborted signal: its reason where that is one of ours, else `aborted`. */
export function abortError(signal: AbortSignal): TinguinError {
  const cause: unknown = signal.reason;
  return cause instanceof TinguinError
    ? cause
    : new TinguinError('aborted', 'The caller withdrew this call.', { cause });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Settles as `work` does, unless the signal aborts first. It does not stop the work. */
export function unlessAborted<T>(signal: AbortSignal | undefined, work: Promise<T>): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(abortError(signal));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).then(() => signal.removeEventListener('abort', abort));
  });
}

/** A signal that aborts when the first of these does. Safari has `AbortSignal.any` only from 17.4. */
export function anySignal(...signals: (AbortSignal | undefined)[]): AbortSignal {
  const given = signals.filter((signal) => signal !== undefined);
  // Prefer the native one, which frees its listeners once the result is no longer used.
  const native = (AbortSignal as Partial<typeof AbortSignal>).any?.(given);
  if (native) return native;
  const first = new AbortController();
  for (const signal of given) {
    const follow = (): void => first.abort(signal.reason);
    if (signal.aborted) follow();
    signal.addEventListener('abort', follow, { signal: first.signal });
  }
  return first.signal;
}
