import type { ReactNode } from 'react';
import type { FileField, Links } from '../../tinguin/views/own-views.ts';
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

/** It has no `accept`, with which a phone's picker greys out extensions that it does not know. */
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
