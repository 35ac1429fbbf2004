import type { TinguinManager } from '../../tinguin/manager.ts';

const READING_MS = 5000;

/**
 * Clears the status text at the first click after there has been time to read it, so that it is
 * neither missed nor left to go stale.
 */
export function keepStatusFresh(manager: TinguinManager): void {
  let changedAt = 0;
  manager.store.subscribe(({ statusText }, before) => {
    if (statusText !== before.statusText) changedAt = performance.now();
  });
  function onClick(): void {
    if (performance.now() - changedAt >= READING_MS) manager.setStatusText('');
  }
  addEventListener('click', onClick, true);
}
