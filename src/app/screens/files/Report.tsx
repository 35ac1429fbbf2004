import { useEffect, useRef, useState, type ReactNode } from 'react';
import { splitPath } from '../../../files/paths.ts';
import { packTar } from '../../../files/tar.ts';
import { visibleText } from '../../../protocol/text/visible-text.ts';
import { Button, counted, Problem } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import { useWork } from '../parts/use-work.ts';
import type { Line, Outcome, Written } from './job.ts';

const PAGE_SIZE = 100;
const UNITS = ['KiB', 'MiB', 'GiB', 'TiB'];

export function formatSize(bytes: number): string {
  if (bytes < 1024) return counted(bytes, 'byte');
  const power = Math.min(UNITS.length, Math.floor(Math.log2(bytes) / 10));
  return `${(bytes / 1024 ** power).toFixed(1)} ${UNITS[power - 1] ?? ''}`;
}

export function save({ path, content }: Written): void {
  if (content) saveFile(splitPath(path).name, content);
}

/** The first of a long list, and a button for more. */
export function Paged({ children }: { children: ReactNode[] }): ReactNode {
  const [count, setCount] = useState(PAGE_SIZE);
  return (
    <>
      <ul className="tg-list">{children.slice(0, count)}</ul>
      {children.length > count && (
        <Button onClick={() => setCount(count + 10 * PAGE_SIZE)}>Show more</Button>
      )}
    </>
  );
}

function LineView({ line: { source, written, problem, isDeleted } }: { line: Line }): ReactNode {
  const name = visibleText(written?.path ?? source);
  return (
    <li className="tg-line">
      <div>
        <bdi>{name}</bdi>
        {written && (
          <p className="tg-hint">
            {formatSize(written.size)}
            {source !== written.path && (
              <>
                , from <bdi>{visibleText(source)}</bdi>
              </>
            )}
            {isDeleted && ', which was checked and deleted'}
          </p>
        )}
        {problem && <p className="tg-problem">{visibleText(problem)}</p>}
      </div>
      {written?.content && (
        <Button aria-label={`Save ${name}`} onClick={() => save(written)}>
          Save
        </Button>
      )}
    </li>
  );
}

export interface Done extends Outcome {
  seconds: number;
}

/** The files done, with what went wrong first, and the statistics. */
export function Report({
  done: { lines, folders = [], left = 0, seconds },
}: {
  done: Done;
}): ReactNode {
  const [run, problem] = useWork();
  const summary = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    summary.current?.focus({ preventScroll: true });
    summary.current?.parentElement?.scrollIntoView({ block: 'nearest' });
  }, [lines]);
  const written = lines.flatMap((line) => line.written ?? []);
  const failures = lines.length - written.length;
  const bytes = written.reduce((sum, { size }) => sum + size, 0);
  const words = [
    left > 0 && 'Cancelled. Nothing partial was left.',
    written.length > 0 &&
      `${counted(written.length, 'file')} done: ${formatSize(bytes)} in ${seconds.toFixed(1)} s.`,
    failures > 0 && `${counted(failures, 'file')} not done.`,
  ].filter(Boolean);
  const held = written.filter(({ content }) => content).length;
  const saveAll = async (): Promise<void> =>
    saveFile('files.tar', await new Response(packTar([...folders, ...written])).blob());

  return (
    <section className="tg-stack" aria-label="Results">
      <p
        ref={summary}
        tabIndex={-1}
        className={left > 0 || lines.some((line) => line.problem) ? 'tg-note' : 'tg-good'}
      >
        {words.join(' ') || 'There was no file to do.'}
        {held === 1 && ' Your browser is saving it. Look there to see that the download ends.'}
        {held > 1 && ' They are not saved yet: save them before your keys lock.'}
      </p>
      {held > 0 && held + folders.length > 1 && (
        <div>
          <Button primary onClick={() => run(saveAll)}>
            Save all, as one .tar
          </Button>
        </div>
      )}
      <Problem text={problem} />
      <Paged>
        {lines
          .toSorted((a, b) => Number(!a.problem) - Number(!b.problem))
          .map((line, i) => (
            <LineView key={i} line={line} />
          ))}
      </Paged>
    </section>
  );
}
