import { useRef, useState, type ReactNode } from 'react';
import { useWords } from './English.tsx';
import { Button, Labelled } from './controls.tsx';
import { DropArea, FileInput } from './file-inputs.tsx';

interface DropZoneProps {
  label: string;
  /** What was typed or pasted comes as a file too. */
  onFile: (file: File) => void;
  /** The label of the button that submits typed text. A paste, a drop or a pick needs no button. */
  button: string;
}

/** Takes a file by picker or drop, or its text by paste. Files are known by content, not by name. */
export function DropZone({ label, onFile, button }: DropZoneProps): ReactNode {
  const { t } = useWords();
  const picker = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  // not-words: it is a file's name.
  const asFile = (content: string): File => new File([content], 'Pasted');

  return (
    <DropArea onDrop={(data) => onFile(data.files[0] ?? asFile(data.getData('text')))}>
      <Labelled label={label}>
        {(id) => (
          <textarea
            id={id}
            className="tg-input tg-code"
            rows={3}
            spellCheck={false}
            autoComplete="off"
            value={text}
            onChange={({ target }) => setText(target.value)}
            onPaste={(event) => {
              const [file] = event.clipboardData.files;
              if (!file && text !== '') return;
              event.preventDefault();
              onFile(file ?? asFile(event.clipboardData.getData('text')));
            }}
          />
        )}
      </Labelled>
      <div className="tg-row">
        <Button onClick={() => picker.current?.click()}>{t('Choose a file…')}</Button>
        {text.trim() !== '' && (
          <Button primary onClick={() => onFile(asFile(text))}>
            {button}
          </Button>
        )}
      </div>
      <FileInput ref={picker} onPick={([file]) => onFile(file)} />
    </DropArea>
  );
}
