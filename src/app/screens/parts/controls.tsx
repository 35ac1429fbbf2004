import { useEffect, useId, useRef, type ComponentProps, type ReactNode } from 'react';
import { withoutIsolates } from '../../../protocol/language/translator.ts';
import { locale } from '../../../protocol/language/words.ts';
import { visibleText } from '../../../protocol/text/visible-text.ts';
import { Icon } from '../../../ui/Icon.tsx';
import { useWords } from './English.tsx';
import './parts.css';

type ButtonProps = ComponentProps<'button'> & { primary?: boolean };

export function Button({ primary, ...props }: ButtonProps): ReactNode {
  return (
    <button type="button" className={primary ? 'tg-button tg-primary' : 'tg-button'} {...props} />
  );
}

/** It scrolls into view, or on a small screen the button that failed would seem dead. */
export function Problem({ text }: { text: string | undefined }): ReactNode {
  const alert = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    alert.current?.scrollIntoView({ block: 'nearest' });
  }, [text]);
  return (
    text && (
      <p ref={alert} className="tg-error" role="alert">
        {visibleText(withoutIsolates(text))}
      </p>
    )
  );
}

/** A label above the control that `children` draws with the given id. */
export function Labelled(props: { label: string; children: (id: string) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="tg-field">
      <label className="tg-label" htmlFor={id}>
        {props.label}
      </label>
      {props.children(id)}
    </div>
  );
}

/** A row of a list, which opens something. */
export function Row({ title, children, ...props }: ComponentProps<'button'>): ReactNode {
  return (
    <li>
      <button type="button" className="tg-entry" {...props}>
        <b dir="auto">{title}</b>
        <span className="tg-hint">{children}</span>
        <Icon name="next" />
      </button>
    </li>
  );
}

/** The title of a page that has replaced another. It takes the focus that would be lost. */
export function Heading({ children }: { children: ReactNode }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <h2 ref={heading} tabIndex={-1} dir="auto">
      {children}
    </h2>
  );
}

/** What a list says while it has nothing to list. */
export function Empty({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="tg-empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** Names, marked with `msg`, and values. One that is undefined is left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  const { t } = useWords();
  return (
    <dl className="tg-facts">
      {Object.entries(facts).map(
        ([name, value]) =>
          value !== undefined && (
            <div key={name}>
              <dt>{t(name)}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface PagesProps<Name> {
  names: readonly Name[];
  current: Name;
  onPick: (name: Name) => void;
}

/** Switches between the pages of one screen. Their names are marked with `msg`. */
export function Pages<Name extends string>({
  names,
  current,
  onPick,
}: PagesProps<Name>): ReactNode {
  const { t } = useWords();
  return (
    <div className="tg-pages">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          aria-current={name === current}
          onClick={() => onPick(name)}
        >
          {t(name)}
        </button>
      ))}
    </div>
  );
}

export function Damaged({ names }: { names: readonly string[] }): ReactNode {
  const { plural } = useWords();
  const text = plural(
    names.length,
    '{count} record is damaged and left out here, but not deleted: {names}',
    '{count} records are damaged and left out here, but not deleted: {names}',
    { names: names.slice(0, 3).join(', ') },
  );
  return names.length > 0 && <Problem text={text} />;
}

const DATE_AND_TIME = { dateStyle: 'long', timeStyle: 'short' } as const;

export function formatTime(time: string | number): string {
  return new Intl.DateTimeFormat(locale(), DATE_AND_TIME).format(new Date(time));
}

export function englishTime(time: string | number): string {
  return new Intl.DateTimeFormat('en-GB', DATE_AND_TIME).format(new Date(time));
}

/** `1 file`, `2 files`. It is for the English screens. */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

// not-words: only English screens use it.
/** Says of a list that a passkey does not carry it to another device. */
export function StaysHere({ what }: { what: string }): ReactNode {
  return (
    <p className="tg-hint">
      {what} stay in this browser. A passkey does not bring them to another device, but a backup
      does.
    </p>
  );
}
