import { InternalWindow, type Geometry } from './internal-window.ts';

/** A window for TINGUIN's own screens. `content` is a React node, which only `ui/` looks into. */
export class Panel extends InternalWindow {
  readonly kind = 'Panel';

  constructor(
    title: string,
    readonly content: unknown,
    ...geometry: Geometry
  ) {
    super(title, ...geometry);
  }
}
