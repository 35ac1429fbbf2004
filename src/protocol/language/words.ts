// The words of the window, in the language that is in use. `npm run messages` collects the literal
// arguments of `t`, `plural`, `msg` and `problem` for the translators.
import { createStore } from 'zustand/vanilla';
import { ENGLISH, type Translator, type Values } from './translator.ts';

export const translator = createStore<Translator>(() => ENGLISH);

export const language = (): string => translator.getState().language;

/** A whole sentence or label, with `{name}` where a value goes. Call it when the words are needed, never as a module loads. */
export function t(message: string, values?: Values): string {
  return translator.getState().t(message, values);
}

/** The same for words that depend on a number, which both forms call `{count}`. */
export function plural(count: number, one: string, other: string, values?: Values): string {
  return translator.getState().plural(count, one, other, values);
}

/** Marks words in a constant. They stay English until they are passed to `t`. */
export const msg = <const Message extends string>(message: Message): Message => message;

/** For `Intl`. English is British, which puts the day first, and digits are Latin in every language. */
export const locale = (): string => `${language() === 'en' ? 'en-GB' : language()}-u-nu-latn`;
