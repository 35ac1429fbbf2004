import { useState, type ReactNode } from 'react';
import { Button } from './controls.tsx';
import { DropZone } from './DropZone.tsx';

interface ListHeadProps {
  /** The buttons that make a new entry. */
  children: ReactNode;
  /** Says what can be imported. */
  dropLabel: string;
  /** The screen's own way to run work, so that a failure is shown with its others. */
  run: (work: () => unknown) => void;
  onImport: (file: File) => Promise<unknown>;
}

// not-words: only English screens use it.
/** The buttons above a list. The last opens a drop zone, which closes once a file is imported. */
export function ListHead({ children, dropLabel, run, onImport }: ListHeadProps): ReactNode {
  const [isImporting, setIsImporting] = useState(false);
  return (
    <>
      <div className="tg-row">
        {children}
        <Button aria-expanded={isImporting} onClick={() => setIsImporting(!isImporting)}>
          Import…
        </Button>
      </div>
      {isImporting && (
        <DropZone
          label={dropLabel}
          button="Read it"
          onFile={(file) => run(() => onImport(file).then(() => setIsImporting(false)))}
        />
      )}
    </>
  );
}
