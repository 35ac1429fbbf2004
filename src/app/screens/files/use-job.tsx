import { useState, type ReactNode } from 'react';
import { Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useWork } from '../parts/use-work.ts';
import { inWorker } from './in-worker.ts';
import type { Job, Outcome } from './job.ts';
import { askForPassphrase } from './prompts.ts';
import { Report, save, type Done } from './Report.tsx';

interface JobRunner {
  /** Runs what a button starts, one at a time, and reports the outcome that it resolves with. */
  start: (work: () => Promise<Done | undefined>) => void;
  /** Runs a job. For files that need one, it asks for a passphrase, which it leaves in the job's options. */
  perform: (job: Job) => Promise<Done>;
  isBusy: boolean;
  report: ReactNode;
}

const needsPassphrase = ({ code }: Outcome['lines'][number]): boolean =>
  code === 'password-required' || code === 'wrong-password';

async function perform(props: ScreenProps, job: Job): Promise<Done> {
  const began = performance.now();
  const outcome = await inWorker(props, job);
  if (!props.app.vault.isUnlocked()) {
    for (const line of outcome.lines.filter(({ code }) => code === 'no-key'))
      line.problem = 'This file needs a key. Unlock the vault that holds it, and try again.';
  }
  const done = { ...outcome, seconds: (performance.now() - began) / 1000 };
  const locked = outcome.lines.filter(needsPassphrase);
  if (!locked[0] || outcome.left || job.kind === 'encrypt' || job.kind === 'pack') return done;

  const passphrase = await askForPassphrase(props, locked[0]);
  if (passphrase === undefined) return done;
  job.options.passphrase = passphrase;
  const paths = new Set(locked.map(({ source }) => source));
  const rest = await perform(
    props,
    job.kind === 'decrypt'
      ? { ...job, files: job.files.filter(({ path }) => paths.has(path)) }
      : job,
  );
  const lines = [...outcome.lines.filter((line) => !needsPassphrase(line)), ...rest.lines];
  return { ...rest, lines, seconds: done.seconds + rest.seconds };
}

export function useJob(props: ScreenProps): JobRunner {
  const [run, problem] = useWork();
  const [isBusy, setIsBusy] = useState(false);
  const [done, setDone] = useState<Done>();

  async function runAlone(work: () => Promise<Done | undefined>): Promise<void> {
    setIsBusy(true);
    setDone(undefined);
    const outcome = await work().finally(() => setIsBusy(false));
    setDone(outcome);
    const [only, another] = outcome?.lines.flatMap(({ written }) => written ?? []) ?? [];
    if (only && !another) save(only);
  }
  return {
    start: (work) => isBusy || run(() => runAlone(work)),
    perform: (job) => perform(props, job),
    isBusy,
    report: (
      <>
        <Problem text={problem} />
        {done && <Report done={done} />}
      </>
    ),
  };
}

/** Checks what the person typed as a result's name. */
export function checkedName(name: string, needsStar = false): string {
  if (name.trim() === '' || /[/\\]/.test(name)) throw new Error('Give a name with no slash in it.');
  if (needsStar && !name.includes('*'))
    throw new Error("Put * in the name, to stand for each file's own.");
  return name.trim();
}
