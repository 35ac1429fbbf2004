import type { ComponentProps, KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { Dialog, Side } from '../../tinguin/windows/dialog.ts';
import { labelOf } from '../own-words.ts';
import { surface } from '../surface.ts';

interface DialogFootProps {
  dialog: Dialog;
  buttonColour?: string | undefined;
  /** Replaces what the left button does. */
  left?: ComponentProps<'button'>;
  children?: ReactNode;
}

/**
 * False for a key that is held down from earlier, or that an input method is using to compose text.
 */
export function isFreshKey({ repeat, nativeEvent }: KeyboardEvent): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Safari reports composing only so.
  return !repeat && !nativeEvent.isComposing && nativeEvent.keyCode !== 229;
}

export function ignoreHeldEnter(event: KeyboardEvent): void {
  if (event.repeat && event.key === 'Enter') event.preventDefault();
}

/**
 * A dialog's message and buttons, which stay in view. An inactive button is `aria-disabled` rather
 * than `disabled`, so that it keeps the focus.
 */
export function DialogFoot({ dialog, buttonColour, left, children }: DialogFootProps): ReactNode {
  const { labels, answered, error } = useStore(dialog.store);

  const button = (side: Side): ComponentProps<'button'> => ({
    type: 'button',
    className: side === 'left' ? 'tg-button tg-primary' : 'tg-button',
    'aria-disabled': answered,
    onKeyDown: ignoreHeldEnter,
    // The rest of a double click was meant for the dialog that stood here before.
    onClick({ detail }: MouseEvent) {
      if (detail < 2 || (side === 'right' && dialog.kind === 'Approval')) dialog.press(side);
    },
    ...surface(buttonColour),
  });

  return (
    <div className="tg-foot">
      {error && (
        <p className="tg-error" role="alert">
          {error}
        </p>
      )}
      {children}
      <div className="tg-buttons">
        {labels.left !== '' && (
          <button {...button('left')} {...left}>
            {labelOf(dialog, 'left')}
          </button>
        )}
        {labels.right !== undefined && (
          <button {...button('right')}>{labelOf(dialog, 'right')}</button>
        )}
      </div>
    </div>
  );
}
