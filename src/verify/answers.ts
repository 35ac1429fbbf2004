import { fieldSpecsOf, type Answers, type FieldSpec, type ViewSpec } from '../protocol/views.ts';

function fits(field: FieldSpec, answer: unknown): boolean {
  const { mustInput = false } = field;
  if (field.type === 'CheckBox') return answer === true || (answer === false && !mustInput);
  if (typeof answer !== 'string') return 'options' in field && answer === null && !mustInput;
  return 'options' in field ? field.options.includes(answer) : !mustInput || answer.trim() !== '';
}

/**
 * Whether these could be the answers to this form. A person holds the key, and could sign anything
 * with a TINGUIN of their own.
 */
export function answersFit(views: readonly ViewSpec[], answers: Answers): boolean {
  const asked = fieldSpecsOf(views).filter(({ type }) => type !== 'PasswordField');
  return (
    Object.keys(answers).length === asked.length &&
    asked.every((field) => Object.hasOwn(answers, field.name) && fits(field, answers[field.name]))
  );
}
