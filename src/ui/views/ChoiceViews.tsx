import type { ReactNode } from 'react';
import type { ButtonGroup, PopupGroup, RadioGroup } from '../../tinguin/views/choices.ts';
import type { CheckBox } from '../../tinguin/views/fields.ts';
import { useForm } from './form-context.ts';
import { useField, Whole } from './use-field.tsx';

export function CheckBoxView({ field }: { field: CheckBox }): ReactNode {
  const { value, set, wrapper, control, hint, problem } = useField(field);
  return (
    <div {...wrapper}>
      <label className="tg-option">
        <input type="checkbox" checked={value} onChange={() => set(!value)} {...control} />
        <bdi>{field.label}</bdi>
      </label>
      {hint}
      {problem}
    </div>
  );
}

export function OptionsView({ field }: { field: ButtonGroup | RadioGroup }): ReactNode {
  const { id, value, set, wrapper, control, hint, problem } = useField(field);
  const name = field.titled ? { 'aria-labelledby': id } : { 'aria-label': 'Choose one' };
  return (
    <div role="radiogroup" {...wrapper} {...control} {...name}>
      {field.titled && (
        <div id={id} className="tg-label" dir="auto">
          {field.label}
        </div>
      )}
      {hint}
      <div
        className="tg-options"
        data-kind={field.swatches ? 'swatches' : field.kind}
        data-alignment={field.alignment}
      >
        {field.labels.map((label, i) => (
          <label
            key={i}
            className="tg-option"
            style={{ background: field.swatches?.[i] }}
            title={field.swatches && label}
          >
            <input type="radio" name={id} checked={value === i} onChange={() => set(i)} />
            <bdi className={field.swatches && 'tg-unseen'}>{label}</bdi>
          </label>
        ))}
      </div>
      {problem}
    </div>
  );
}

/** A list does not tell when it cuts its text off. This much fits one on a phone. */
const SHORT_LABEL = 24;

export function PopupView({ field }: { field: PopupGroup }): ReactNode {
  const isSigned = useForm().dialog.kind === 'Approval';
  const { id, value, set, wrapper, control, hint, problem } = useField(field);
  const chosen = field.labels[value] ?? '';
  return (
    <div {...wrapper}>
      {field.titled && (
        <label htmlFor={id} className="tg-label" dir="auto">
          {field.label}
        </label>
      )}
      {hint}
      <select
        id={id}
        className="tg-input"
        aria-label={field.titled ? undefined : 'Choose one'}
        value={value}
        onChange={({ target }) => set(Number(target.value))}
        {...control}
      >
        {value < 0 && <option value={value}>Choose…</option>}
        {field.labels.map((label, i) => (
          <option key={i} value={i}>
            {label}
          </option>
        ))}
      </select>
      {isSigned && chosen.length > SHORT_LABEL && <Whole text={chosen} />}
      {problem}
    </div>
  );
}
