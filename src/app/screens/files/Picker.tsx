import { useRef, useState, type ReactNode } from 'react';
import { Button, Problem } from '../parts/controls.tsx';
import { DropArea, FileInput } from '../parts/file-inputs.tsx';
import { useWork } from '../parts/use-work.ts';
import { withCheckedAccess } from './folder-access.ts';
import type { Picked } from './job.ts';
import { chooseFolder, fromDrop, fromFile, hasFolderAccess } from './pick.ts';

interface PickerProps {
  /** What was picked, or else what to drop. */
  text: string;
  isSingle?: boolean;
  onPick: (picked: Picked[]) => unknown;
}

/** The input has no `accept`, because phones then grey out `.age` files. */
export function Picker({ text, isSingle = false, onPick }: PickerProps): ReactNode {
  const files = useRef<HTMLInputElement>(null);
  const folder = useRef<HTMLInputElement>(null);
  const [run, problem] = useWork();
  /** The files of a folder that was chosen, until the person gives access to it. */
  const [listed, setListed] = useState<Picked[]>();

  function hand(picked: Picked[], lacksAccess = false): unknown {
    setListed(lacksAccess ? picked : undefined);
    return onPick(picked.sort((a, b) => (a.path < b.path ? -1 : 1)));
  }

  function take(chosen: [File, ...File[]]): void {
    const isFolder = Boolean(chosen[0].webkitRelativePath);
    run(() =>
      hand(
        chosen.map((file) => fromFile(file)),
        isFolder && hasFolderAccess(),
      ),
    );
  }

  async function giveAccess(picked: Picked[]): Promise<void> {
    const handle = await chooseFolder('read');
    if (handle) await hand(await withCheckedAccess(picked, handle));
  }

  return (
    <DropArea onDrop={(data) => run(async () => hand(await fromDrop(data)))}>
      <p role="status">{text}</p>
      <div className="tg-row">
        <Button onClick={() => files.current?.click()}>
          {isSingle ? 'Choose a file…' : 'Choose files…'}
        </Button>
        {!isSingle && <Button onClick={() => folder.current?.click()}>Choose a folder…</Button>}
      </div>
      {listed && (
        <>
          <p className="tg-hint">
            To keep its empty folders, save beside its files or delete them, choose it once more.
          </p>
          <div className="tg-row">
            <Button onClick={() => run(() => giveAccess(listed))}>
              Give access to the folder…
            </Button>
          </div>
        </>
      )}
      <Problem text={problem} />
      <FileInput ref={files} takes={isSingle ? 'file' : 'files'} onPick={take} />
      {!isSingle && <FileInput ref={folder} takes="folder" onPick={take} />}
    </DropArea>
  );
}
