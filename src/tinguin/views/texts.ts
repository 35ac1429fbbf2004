import { checkArgument } from '../../protocol/errors.ts';
import { View } from './view.ts';

/** A size in pixels; or two CSS colours and a CSS font, such as `'bold 20px Helvetica'`. */
export type TextLook = [fontsize?: number] | [bg: string, fg: string, font?: string];

/** Plain text. Line breaks are kept, and markup is shown as it is written. */
export class Text extends View {
  /** @internal */
  readonly kind = 'Text';
  /** @internal */
  readonly text: string;
  /** @internal */
  readonly look: TextLook;

  constructor(text: string, ...look: TextLook) {
    super();
    checkArgument(typeof text === 'string', 'Pass the text as a string.');
    this.text = text;
    this.look = look;
  }
}

/** HTML, cleaned as in every window. */
export class HTMLText extends View {
  /** @internal */
  readonly kind = 'HTMLText';
  /** @internal */
  readonly html: string;

  constructor(html: string) {
    super();
    checkArgument(typeof html === 'string', 'Pass the HTML as a string.');
    this.html = html;
  }
}

/** More room between two views. */
export class Space extends View {
  /** @internal */
  readonly kind = 'Space';
  /** @internal */
  readonly pixels: number;

  constructor(pixel: number) {
    super();
    checkArgument(Number.isFinite(pixel) && pixel >= 0, 'Space is a number of pixels, 0 or more.');
    this.pixels = pixel;
  }
}
