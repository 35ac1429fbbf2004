import { useId, type ReactNode } from 'react';
import { useStore } from 'zustand';
import type { Field } from '../../tinguin/views/field.ts';
import { useForm } from './form-context.ts';

interface FieldParts<Value> {
  id: string;
  value: Value;
  set: (value: Value) => void;
  /** For the element around it all. */
  wrapper: { className: string; 'data-invalid': '' | undefined };
  /** For the control. */
  control: { 'aria-invalid': boolean; 'aria-required': boolean; 'aria-describedby': string };
  autofocus: { 'data-autofocus': '' | undefined };
  hint: ReactNode;
  problem: ReactNode;
}

/** What all fields have in common: a value, a hint, a problem, and the ties between them. */
export function useField<Value>(field: Field<Value>): FieldParts<Value> {
  const id = useId();
  const { frozen, first } = useForm();
  const { value, problem, hint } = useStore(field.store);
  return {
    id,
    value,
    set(next) {
      if (!frozen) field.input(next);
    },
    wrapper: { className: 'tg-field', 'data-invalid': problem ? '' : undefined },
    control: {
      'aria-invalid': problem !== undefined,
      'aria-required': field.mustInput,
      'aria-describedby': `${id}-hint ${id}-problem`,
    },
    autofocus: { 'data-autofocus': field === first ? '' : undefined },
    hint: hint && (
      <p id={`${id}-hint`} className="tg-hint">
        {hint}
      </p>
    ),
    problem: problem && (
      <p id={`${id}-problem`} className="tg-problem" role="alert">
        {problem}
      </p>
    ),
  };
}

/** Repeats a value that its field cuts off, since no word may be signed unseen. */
export function Whole({ text }: { text: string }): ReactNode {
  return (
    <p className="tg-text tg-whole" dir="auto" aria-hidden="true">
      {text}
    </p>
  );
}
