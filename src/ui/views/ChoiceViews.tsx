import type { KeyboardEvent, ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import type { ButtonGroup, PopupGroup, RadioGroup } from '../../tinguin/views/choices.ts';
import { EditField, type CheckBox } from '../../tinguin/views/fields.ts';
import { fieldsOf } from '../../tinguin/views/view.ts';
import { isFreshKey } from '../windows/DialogFoot.tsx';
import { useForm } from './form-context.ts';
import { useField, Whole } from './use-field.tsx';

/** Enter submits from a radio button or a box, unless the dialog's text fields all ignore it. It never approves. */
function useSubmitOnEnter(): (event: KeyboardEvent) => void {
  const { dialog } = useForm();
  return (event) => {
    if (event.key !== 'Enter' || !isFreshKey(event) || dialog.kind === 'Approval') return;
    const texts = fieldsOf(dialog.store.getState().views).filter(
      (field) => field instanceof EditField,
    );
    if (texts.length === 0 || texts.some(({ wantsKeyEvents }) => wantsKeyEvents))
      dialog.press('left');
  };
}

export function CheckBoxView({ field }: { field: CheckBox }): ReactNode {
  const { value, set, wrapper, control, hint, problem } = useField(field);
  const onKeyDown = useSubmitOnEnter();
  return (
    <div {...wrapper}>
      <label className="tg-option">
        <input
          type="checkbox"
          checked={value}
          onChange={() => set(!value)}
          onKeyDown={onKeyDown}
          {...control}
        />
        <bdi>{field.label}</bdi>
      </label>
      {hint}
      {problem}
    </div>
  );
}

export function OptionsView({ field }: { field: ButtonGroup | RadioGroup }): ReactNode {
  const { id, value, set, wrapper, control, hint, problem } = useField(field);
  const onKeyDown = useSubmitOnEnter();
  const name = field.titled ? { 'aria-labelledby': id } : { 'aria-label': t('Choose one') };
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
            <input
              type="radio"
              name={id}
              checked={value === i}
              onChange={() => set(i)}
              onKeyDown={onKeyDown}
            />
            <bdi className={field.swatches && 'tg-unseen'}>{label}</bdi>
          </label>
        ))}
      </div>
      {problem}
    </div>
  );
}

/** A `<select>` does not report when it cuts its text off. This many characters fit on a phone. */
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
        aria-label={field.titled ? undefined : t('Choose one')}
        value={value}
        onChange={({ target }) => set(Number(target.value))}
        {...control}
      >
        {value < 0 && <option value={value}>{t('Choose…')}</option>}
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
