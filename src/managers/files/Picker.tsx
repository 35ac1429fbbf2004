import { useRef, useState, type ChangeEvent, type ReactNode } from 'react';
import { Button, Problem } from '../parts/controls.tsx';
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
  const [isOver, setIsOver] = useState(false);
  const [run, problem] = useWork();
  const hand = (picked: Picked[]): unknown =>
    onPick(picked.sort((a, b) => (a.path < b.path ? -1 : 1)));

  function take({ target }: ChangeEvent<HTMLInputElement>): void {
    const picked = Array.from(target.files ?? [], (file) => fromFile(file));
    target.value = '';
    if (picked.length > 0) run(() => hand(picked));
  }
  async function takeFolder(): Promise<void> {
    if (!hasFolderAccess()) return folder.current?.click();
    const handle = await chooseFolder('read');
    if (handle) await hand(await fromHandle(handle));
  }

  return (
    <div
      className="tg-drop tg-stack"
      data-drop={isOver ? '' : undefined}
      onDragOver={(event) => {
        event.preventDefault();
        setIsOver(true);
      }}
      onDragLeave={() => setIsOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setIsOver(false);
        run(async () => hand(await fromDrop(event.dataTransfer)));
      }}
    >
      <p role="status">{text}</p>
      <div className="tg-row">
        <Button onClick={() => files.current?.click()}>
          {isSingle ? 'Choose a file…' : 'Choose files…'}
        </Button>
        {!isSingle && <Button onClick={() => run(takeFolder)}>Choose a folder…</Button>}
      </div>
      <Problem text={problem} />
      <input ref={files} type="file" multiple={!isSingle} hidden onChange={take} />
      {!isSingle && (
        <input ref={folder} type="file" hidden onChange={take} {...{ webkitdirectory: '' }} />
      )}
    </div>
  );
}
