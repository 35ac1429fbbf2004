// Form controls for the built-in screens.
import { useId, type ComponentProps, type ReactNode } from 'react';
import { Labelled } from './controls.tsx';

interface FieldProps<Value> {
  label: string;
  hint?: string | undefined;
  value: Value;
  onChange: (value: Value) => void;
}

function Hint({ id, text }: { id: string; text: string | undefined }): ReactNode {
  return (
    text && (
      <p id={id} className="tg-hint">
        {text}
      </p>
    )
  );
}

type InputProps = FieldProps<string> &
  Pick<ComponentProps<'input'>, 'type' | 'placeholder' | 'min'>;

export function Input({ label, hint, onChange, ...props }: InputProps): ReactNode {
  const hintId = useId();
  return (
    <Labelled label={label}>
      {(id) => (
        <>
          <Hint id={hintId} text={hint} />
          <input
            id={id}
            className="tg-input"
            autoComplete="off"
            spellCheck={false}
            aria-describedby={hint && hintId}
            onChange={({ target }) => onChange(target.value)}
            {...props}
          />
        </>
      )}
    </Labelled>
  );
}

/** `options` are labels by value. One with no label is not offered. */
export function Select<Value extends string>({
  label,
  hint,
  value,
  onChange,
  options,
}: FieldProps<Value> & { options: Partial<Record<Value, string | false>> }): ReactNode {
  const hintId = useId();
  return (
    <Labelled label={label}>
      {(id) => (
        <>
          <select
            id={id}
            className="tg-input"
            value={value}
            aria-describedby={hint && hintId}
            onChange={({ target }) => onChange(target.value as Value)}
          >
            {Object.entries<string | false | undefined>(options).map(
              ([key, text]) =>
                text && (
                  <option key={key} value={key}>
                    {text}
                  </option>
                ),
            )}
          </select>
          <Hint id={hintId} text={hint} />
        </>
      )}
    </Labelled>
  );
}

export function Check({
  label,
  hint,
  value,
  onChange,
  disabled,
}: FieldProps<boolean> & { disabled?: boolean }): ReactNode {
  const hintId = useId();
  return (
    <div className="tg-check">
      <label className="tg-option">
        <input
          type="checkbox"
          checked={value}
          disabled={disabled}
          aria-describedby={hint && hintId}
          onChange={({ target }) => onChange(target.checked)}
        />
        <bdi>{label}</bdi>
      </label>
      <Hint id={hintId} text={hint} />
    </div>
  );
}

/** Choices that most people leave alone. */
export function More({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <details className="tg-more">
      <summary>{title}</summary>
      <div className="tg-stack">{children}</div>
    </details>
  );
}

export function toggled<T>(list: readonly T[], item: T, isOn: boolean): T[] {
  return [...list.filter((each) => each !== item), ...(isOn ? [item] : [])];
}
