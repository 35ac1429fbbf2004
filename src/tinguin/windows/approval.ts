import type { View } from '../views/view.ts';
import { Dialog } from './dialog.ts';

/** A request for signature, which takes one fresh gesture. Its content never changes. */
export class Approval extends Dialog {
  readonly kind = 'Approval';

  /** @param draw Returns the React node with the words. `views` are the fields among them. */
  constructor(
    title: string,
    readonly draw: (approval: Approval) => unknown,
    views: readonly View[] = [],
  ) {
    super(title, 0, 0, 440, 520);
    this.setLabels({ left: 'Approve', right: 'Decline' });
    this.store.setState({ views });
  }
}
