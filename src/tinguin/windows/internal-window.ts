import { checkArgument, type TinguinError } from '../../protocol/errors.ts';

type WindowKind =
  'HTMLDoc' | 'ConfirmHTML' | 'YesNoHTML' | 'FreeDialog' | 'ProgressBar' | 'Approval' | 'Panel';

/** The constructors' last arguments, in CSS pixels. */
export type Geometry = [xPos?: number, yPos?: number, width?: number, height?: number];

/** In CSS pixels from the desktop's corner. A window with no height is as tall as its content. */
export interface Bounds {
  x: number;
  y: number;
  width?: number | undefined;
  height?: number | undefined;
}

/** @internal What a window knows of the session that it is in. */
export interface WindowHost {
  readonly origin: string | undefined;
  dialogsChanged(answered: boolean): void;
}

let lastId = 0;

/** What every window in a session has. */
export abstract class InternalWindow {
  /** @internal */
  abstract readonly kind: WindowKind;
  /** @internal */
  readonly id: number = ++lastId;
  /** @internal */
  readonly bounds: Bounds;
  /** @internal */
  session: WindowHost | undefined;
  /** @internal */
  title: string;
  /** @internal The language of its words, where that is not the person's. */
  lang?: string;

  constructor(title: string, ...[x = 0, y = 0, width, height]: Geometry) {
    checkArgument(typeof title === 'string', "A window's title is a string.");
    checkArgument(
      [x, y].every(Number.isFinite) &&
        [width, height].every((size) => size === undefined || (Number.isFinite(size) && size > 0)),
      "A window's position is two numbers, and its size two numbers above 0.",
    );
    this.title = title;
    this.bounds = { x, y, width, height };
  }

  /** @internal */
  enter(session: WindowHost): void {
    this.session = session;
  }

  /** @internal */
  leave(reason: TinguinError): void {
    this.fail?.(reason);
    this.session = undefined;
  }

  /** @internal Ends whatever waits on this window. */
  fail?(reason: TinguinError): void;

  /** @internal */
  isAwaited(): boolean {
    return false;
  }
}
