/**
 * Moves the focus into a window: to the element that asks for it, else to the window's content.
 * It is never a button, so a key that is still down presses nothing.
 */
export function focusWindow(frame: HTMLElement): void {
  const field = frame.querySelector<HTMLElement>('[data-autofocus]');
  const target = field ?? frame.querySelector<HTMLElement>('.tg-content') ?? frame;
  target.focus({ preventScroll: true, focusVisible: field !== null });
}
