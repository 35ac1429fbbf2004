import { checkArgument, type TinguinError } from '../../protocol/errors.ts';
import type { Bounds } from '../placement.ts';
import type { TinguinSession } from '../session.ts';

export type WindowKind =
  'HTMLDoc' | 'ConfirmHTML' | 'YesNoHTML' | 'FreeDialog' | 'ProgressBar' | 'Approval' | 'Panel';

/** The constructors' last arguments, in CSS pixels. */
export type Geometry = [xPos?: number, yPos?: number, width?: number, height?: number];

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
  session: TinguinSession | undefined;
  /** @internal */
  title: string;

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
  enter(session: TinguinSession): void {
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
