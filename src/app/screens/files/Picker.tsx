import { useRef, type ReactNode } from 'react';
import { Button, Problem } from '../parts/controls.tsx';
import { DropArea, FileInput } from '../parts/file-inputs.tsx';
import { useWork } from '../parts/use-work.ts';
import type { Picked } from './job.ts';
import { chooseFolder, fromDrop, fromFile, fromHandle, hasFolderAccess } from './pick.ts';

interface PickerProps {
  /** What was picked, or else what to drop. */
  text: string;
  isSingle?: boolean;
  onPick: (picked: Picked[]) => unknown;
}

/** It has no `accept`, with which a phone's picker greys out `.age`. */
export function Picker({ text, isSingle = false, onPick }: PickerProps): ReactNode {
  const files = useRef<HTMLInputElement>(null);
  const folder = useRef<HTMLInputElement>(null);
  const [run, problem] = useWork();
  const hand = (picked: Picked[]): unknown =>
    onPick(picked.sort((a, b) => (a.path < b.path ? -1 : 1)));

  const take = (picked: File[]): void => run(() => hand(picked.map((file) => fromFile(file))));

  async function takeFolder(): Promise<void> {
    if (!hasFolderAccess()) return folder.current?.click();
    const handle = await chooseFolder('read');
    if (handle) await hand(await fromHandle(handle));
  }

  return (
    <DropArea onDrop={(data) => run(async () => hand(await fromDrop(data)))}>
      <p role="status">{text}</p>
      <div className="tg-row">
        <Button onClick={() => files.current?.click()}>
          {isSingle ? 'Choose a file…' : 'Choose files…'}
        </Button>
        {!isSingle && <Button onClick={() => run(takeFolder)}>Choose a folder…</Button>}
      </div>
      <Problem text={problem} />
      <FileInput ref={files} takes={isSingle ? 'file' : 'files'} onPick={take} />
      {!isSingle && <FileInput ref={folder} takes="folder" onPick={take} />}
    </DropArea>
  );
}
