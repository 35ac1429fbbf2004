import { useId, type ReactNode } from 'react';
import type { FileField, Links, Ways } from '../../tinguin/views/own-views.ts';
import { ignoreHeldEnter } from '../windows/DialogFoot.tsx';
import { useField } from './use-field.tsx';

export function LinksView({ view }: { view: Links }): ReactNode {
  return (
    <div className="tg-links">
      {Object.entries(view.actions).map(([label, action]) => (
        <button key={label} type="button" onClick={action}>
          {label}
        </button>
      ))}
    </div>
  );
}

export function WaysView({ view }: { view: Ways }): ReactNode {
  const id = useId();
  return view.ways.map(({ name, label, hint, take }, i) => (
    <div key={label} className="tg-way">
      <button
        type="button"
        className={i === 0 && view.hasFavourite ? 'tg-button tg-primary' : 'tg-button'}
        data-way={name}
        aria-describedby={hint && `${id}-${i}`}
        onKeyDown={ignoreHeldEnter}
        // The rest of a double click was meant for what stood here before.
        onClick={({ detail }) => detail < 2 && take()}
      >
        {label}
      </button>
      {hint && (
        <p id={`${id}-${i}`} className="tg-hint">
          {hint}
        </p>
      )}
    </div>
  ));
}

/**
 * The input has no `accept`, because phones then grey out file extensions that they do not know.
 */
export function FileView({ field }: { field: FileField }): ReactNode {
  const { id, set, wrapper, control, autofocus, hint, problem } = useField(field);
  return (
    <div {...wrapper}>
      <label className="tg-label" htmlFor={id}>
        {field.label}
      </label>
      {hint}
      <input
        id={id}
        type="file"
        className="tg-input"
        onChange={({ target }) => set(target.files?.[0])}
        {...control}
        {...autofocus}
      />
      {problem}
    </div>
  );
}
