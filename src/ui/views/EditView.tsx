import {
  useLayoutEffect,
  useRef,
  useState,
  type ChangeEvent,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
} from 'react';
import { t } from '../../protocol/language/words.ts';
import type { EditField } from '../../tinguin/views/fields.ts';
import { isFreshKey } from '../windows/DialogFoot.tsx';
import { useForm } from './form-context.ts';
import { useField, Whole } from './use-field.tsx';

/** Password managers' own ways to be told to leave a field alone. */
const NO_FILLING = { 'data-1p-ignore': '', 'data-lpignore': 'true', 'data-bwignore': '' };

/** Whether the field inside `line` has more text than room. */
function useIsCut(line: RefObject<HTMLElement | null>, value: string): boolean {
  const [isCut, setIsCut] = useState(false);
  useLayoutEffect(() => {
    const box = line.current?.firstElementChild;
    if (!box || value === '') return undefined;
    const measure = (): void =>
      setIsCut(box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 1);
    measure();
    const observer = new ResizeObserver(measure);
    observer.observe(box);
    return () => observer.disconnect();
  }, [line, value]);
  return isCut && value !== '';
}

export function EditView({ field }: { field: EditField }): ReactNode {
  const { dialog, frozen } = useForm();
  const { id, value, set, wrapper, control, autofocus, hint, problem } = useField(field);
  const [revealed, setRevealed] = useState(false);
  const [capsLock, setCapsLock] = useState(false);
  const isSecret = field.kind === 'PasswordField';
  const origin = dialog.session?.origin;
  const line = useRef<HTMLDivElement>(null);
  const isCut = useIsCut(line, dialog.kind === 'Approval' && !isSecret ? value : '');

  function onKey(event: KeyboardEvent): void {
    if (isSecret) setCapsLock(event.getModifierState('CapsLock'));
    if (event.type !== 'keydown' || !field.wantsKeyEvents || !isFreshKey(event)) return;
    if (event.key === 'Enter') dialog.press('left');
    if (event.key === 'Escape') dialog.press('right');
  }

  const input = {
    id,
    value,
    className: 'tg-input',
    dir: 'auto',
    readOnly: frozen,
    // Browsers ignore `off` on a password field, but fill no saved password into `one-time-code`.
    autoComplete: origin && isSecret ? 'one-time-code' : field.autocomplete,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      set(target.value),
    onKeyDown: onKey,
    onKeyUp: onKey,
    onBlur: () => setCapsLock(false),
    ...control,
    ...autofocus,
    // A spell checker may send what it reads to a server.
    ...((isSecret || field.isPrivate) && {
      spellCheck: false,
      autoCapitalize: 'off',
      autoCorrect: 'off',
    }),
    ...(origin && NO_FILLING),
  };

  return (
    <div {...wrapper}>
      <div className="tg-label-line">
        <label id={`${id}-label`} htmlFor={id} dir="auto">
          {field.label}
        </label>
        {capsLock && <span role="status">{t('Caps Lock is on')}</span>}
      </div>
      {hint}
      {origin && isSecret && (
        <p className="tg-note">
          {t('This goes to {origin}. Never type your TINGUIN password here.', { origin })}
        </p>
      )}
      <div ref={line} className="tg-input-line">
        {field.kind === 'TextArea' ? (
          <textarea rows={4} {...input} />
        ) : (
          <input type={isSecret && !revealed ? 'password' : 'text'} {...input} />
        )}
        {isSecret && (
          <button
            type="button"
            className="tg-reveal"
            aria-describedby={`${id}-label`}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => setRevealed(!revealed)}
          >
            {revealed ? t('Hide') : t('Show')}
          </button>
        )}
      </div>
      {isCut && <Whole text={value} />}
      {problem}
    </div>
  );
}
