import { useRef, type ReactNode } from 'react';
import { Labelled } from './controls.tsx';
import { FileInput } from './file-inputs.tsx';

interface TextOrFileProps {
  label: string;
  value: string | File;
  onChange: (value: string | File) => void;
}

// not-words: only English screens use it.
/** A field whose value is typed, or is a file that was picked or dropped in its place. */
export function TextOrFile({ label, value, onChange }: TextOrFileProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const isText = typeof value === 'string';
  return (
    <div>
      <Labelled label={label}>
        {(id) => (
          <textarea
            id={id}
            className="tg-input"
            rows={isText ? 3 : 1}
            spellCheck={false}
            readOnly={!isText}
            value={isText ? value : `The file ${value.name}`}
            onChange={({ target }) => onChange(target.value)}
            onDrop={(event) => {
              const [file] = event.dataTransfer.files;
              if (!file) return;
              event.preventDefault();
              onChange(file);
            }}
          />
        )}
      </Labelled>
      <div className="tg-links">
        <button type="button" onClick={() => (isText ? picker.current?.click() : onChange(''))}>
          {isText ? `Use a ${label.toLowerCase()} file` : `Type the ${label.toLowerCase()}`}
        </button>
      </div>
      <FileInput ref={picker} onPick={([file]) => onChange(file)} />
    </div>
  );
}
