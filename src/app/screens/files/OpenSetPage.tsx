import { useMemo, useState, type ReactNode } from 'react';
import type { SaveSetEntry } from '../../../files/save-set.ts';
import { selectFiles } from '../../../files/select-files.ts';
import { visibleText } from '../../../protocol/text/visible-text.ts';
import { Button, counted, englishTime } from '../parts/controls.tsx';
import { Check, Input, More } from '../parts/fields.tsx';
import { decryptOptions } from './job-options.ts';
import { Picker } from './Picker.tsx';
import type { FilesContext } from './prompts.ts';
import { formatSize, Paged, type Done } from './Report.tsx';
import { useDestination, useExpansionLimit } from './use-destination.tsx';
import { useJob } from './use-job.tsx';
import { wildcardsIn } from './use-selection.tsx';

interface Opened {
  set: File;
  entries?: SaveSetEntry[] | undefined;
  passphrase?: string | undefined;
}

function describe({ type, size, modified, reason }: SaveSetEntry): string {
  if (reason) return `Refused. ${reason}`;
  return `${type === 'folder' ? 'Folder' : formatSize(size)}${modified ? `, ${englishTime(modified.getTime())}` : ''}`;
}

export function OpenSetPage({ context }: { context: FilesContext }): ReactNode {
  const [opened, setOpened] = useState<Opened>();
  const [only, setOnly] = useState('');
  const [unticked, setUnticked] = useState<ReadonlySet<string>>(new Set());
  const [maxBytes, limitField] = useExpansionLimit();
  const { start, perform, isBusy, report } = useJob(context);
  const listed = useMemo(
    () => selectFiles(opened?.entries ?? [], { include: wildcardsIn(only) }),
    [opened, only],
  );
  const chosen = listed.filter(({ path }) => !unticked.has(path));
  const files = chosen.filter(({ type }) => type === 'file');
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const destination = useDestination(bytes);

  /** A folder's tick goes to all that is in it. */
  function tick(target: string, isOn: boolean): void {
    const next = new Set(unticked);
    for (const { path } of listed.filter((entry) => `${entry.path}/`.startsWith(`${target}/`))) {
      if (isOn) next.delete(path);
      else next.add(path);
    }
    setUnticked(next);
  }

  async function list(set: File): Promise<Done | undefined> {
    setOpened({ set });
    setUnticked(new Set());
    const options = await decryptOptions(context, { maxBytes: maxBytes() });
    const done = await perform({ kind: 'list', destination: 'downloads', options, set });
    setOpened({ set, entries: done.entries, passphrase: options.passphrase });
    return done.entries ? undefined : done;
  }

  async function restore({ set, passphrase }: Opened): Promise<Done> {
    const place = await destination.choose();
    const options = await decryptOptions(context, { maxBytes: maxBytes(), passphrase });
    return perform({
      kind: 'restore',
      destination: place,
      options,
      set,
      paths: new Set(chosen.map(({ path }) => path)),
    });
  }

  return (
    <>
      <Picker
        isSingle
        text={
          opened ? visibleText(opened.set.name) : 'Drop a save set here, to list and restore it.'
        }
        onPick={([first]) =>
          start(() =>
            first?.content
              ? list(first.content)
              : Promise.reject(new Error('A save set is one file.')),
          )
        }
      />
      <More title="More options">{limitField}</More>
      {opened && !opened.entries && !isBusy && (
        <div>
          <Button onClick={() => start(() => list(opened.set))}>Try again</Button>
        </div>
      )}
      {opened?.entries && (
        <>
          {destination.field}
          {destination.place === 'folder' && (
            <p className="tg-hint">
              A browser cannot set a file's time. To keep the times, save to Downloads as one .tar.
            </p>
          )}
          <div>
            <Button primary aria-disabled={isBusy} onClick={() => start(() => restore(opened))}>
              Restore {counted(files.length, 'file')}, {formatSize(bytes)}
            </Button>
          </div>
        </>
      )}
      {report}
      {opened?.entries && (
        <section className="tg-stack" aria-label="In the set">
          <h2>In the set</h2>
          <Input label="Only" placeholder="*.pdf, notes/*" value={only} onChange={setOnly} />
          <Paged>
            {listed.map((entry, i) => (
              <li key={i}>
                <Check
                  label={visibleText(entry.path)}
                  hint={describe(entry)}
                  disabled={entry.type === 'refused'}
                  value={entry.type !== 'refused' && !unticked.has(entry.path)}
                  onChange={(isOn) => tick(entry.path, isOn)}
                />
              </li>
            ))}
          </Paged>
        </section>
      )}
    </>
  );
}
