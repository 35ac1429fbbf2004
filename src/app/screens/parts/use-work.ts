import { useCallback, useEffect, useState } from 'react';
import { hasCode } from '../../../protocol/errors.ts';
import { explain } from '../../../protocol/language/problems.ts';
import { useWords } from './English.tsx';

/** Undefined for an ending that the person chose. */
export function problemOf(error: unknown, describe = explain): string | undefined {
  return hasCode(error, 'declined', 'closed', 'aborted') ? undefined : describe(error);
}

/** Runs what a button starts, and keeps what went wrong for the screen to show. */
export function useWork(): [run: (work: () => unknown) => void, problem: string | undefined] {
  const { explain } = useWords();
  const [problem, setProblem] = useState<string>();
  const run = useCallback(
    (work: () => unknown) => {
      setProblem(undefined);
      new Promise((resolve) => resolve(work())).catch((error: unknown) =>
        setProblem(problemOf(error, explain)),
      );
    },
    [explain],
  );
  return [run, problem];
}

interface Loaded<T> {
  value?: T;
  problem?: string | undefined;
  reload: () => void;
}

/**
 * Loads what a screen shows, and again on `reload` or when `trigger` changes. The old value stays
 * meanwhile. `load` must keep its identity between renders.
 */
export function useLoaded<T>(
  load: (signal: AbortSignal) => Promise<T>,
  trigger?: unknown,
): Loaded<T> {
  const { explain } = useWords();
  const [state, setState] = useState<Omit<Loaded<T>, 'reload'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    const stop = new AbortController();
    void load(stop.signal)
      .then(
        (value) => ({ value }),
        (error: unknown) => ({ problem: problemOf(error, explain) }),
      )
      .then((next) => {
        if (!stop.signal.aborted) setState(next);
      });
    return () => stop.abort();
  }, [load, round, trigger, explain]);
  return { ...state, reload: useCallback(() => setRound((n) => n + 1), []) };
}
