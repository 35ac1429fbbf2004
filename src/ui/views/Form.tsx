import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { fieldsOf } from '../../tinguin/views/view.ts';
import type { Dialog } from '../../tinguin/windows/dialog.ts';
import { FormContext, type FormState } from './form-context.ts';
import { Views } from './Views.tsx';

export function Form({ dialog }: { dialog: Dialog }): ReactNode {
  const { views, answered, refusals, error } = useStore(dialog.store);
  const form = useRef<HTMLFormElement>(null);
  const state = useMemo((): FormState => {
    // A site's field never gets the focus unasked: the person may be about to type elsewhere.
    const first = dialog.session?.origin ? undefined : fieldsOf(views)[0];
    return { dialog, frozen: answered, first };
  }, [dialog, views, answered]);

  useEffect(() => {
    if (refusals === 0) return;
    form.current
      ?.querySelector<HTMLElement>('[data-invalid] :is(input, textarea, select)')
      ?.focus();
  }, [refusals]);

  // After an answer that did not work, the person goes on from the first field, not the button.
  useEffect(() => {
    const isOnButton = form.current?.closest('.tg-body')?.querySelector('.tg-foot :focus');
    if (error && isOnButton) form.current?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
  }, [error]);

  return (
    <form ref={form} className="tg-stack" noValidate onSubmit={(event) => event.preventDefault()}>
      <FormContext value={state}>
        <Views views={views} />
      </FormContext>
    </form>
  );
}
