import { createContext, use } from 'react';
import type { Question } from '../../tinguin/views/view.ts';
import type { Dialog } from '../../tinguin/windows/dialog.ts';

export interface FormState {
  dialog: Dialog;
  /** The dialog was answered, so its answers may not change. */
  frozen: boolean;
  /** The field that gets the focus when the dialog appears. */
  first: Question | undefined;
}

export const FormContext = createContext<FormState | undefined>(undefined);

export function useForm(): FormState {
  const form = use(FormContext);
  if (!form) throw new Error('A view is drawn inside a Form.');
  return form;
}
