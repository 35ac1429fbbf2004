import { useState, type ReactNode, type Ref } from 'react';

interface FileInputProps {
  /** A button of the caller's clicks it. */
  ref: Ref<HTMLInputElement>;
  takes?: 'file' | 'files' | 'folder';
  onPick: (files: [File, ...File[]]) => void;
}

/** The browser's picker, out of sight. The same file can be picked twice in a row. */
export function FileInput({ ref, takes = 'file', onPick }: FileInputProps): ReactNode {
  return (
    <input
      ref={ref}
      type="file"
      hidden
      multiple={takes === 'files'}
      {...(takes === 'folder' && { webkitdirectory: '' })}
      onChange={({ target }) => {
        const [first, ...rest] = target.files ?? [];
        target.value = '';
        if (first) onPick([first, ...rest]);
      }}
    />
  );
}

interface DropAreaProps {
  onDrop: (data: DataTransfer) => void;
  children: ReactNode;
}

export function DropArea({ onDrop, children }: DropAreaProps): ReactNode {
  const [isOver, setIsOver] = useState(false);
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
        onDrop(event.dataTransfer);
      }}
    >
      {children}
    </div>
  );
}
