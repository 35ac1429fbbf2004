import { directionOf } from '../protocol/language/languages.ts';
import { language } from '../protocol/language/words.ts';

/** The arrow keys that lead on and back, in the direction in which the person reads. */
export function arrows(): { on: string; back: string } {
  return directionOf(language()) === 'rtl'
    ? { on: 'ArrowLeft', back: 'ArrowRight' }
    : { on: 'ArrowRight', back: 'ArrowLeft' };
}
