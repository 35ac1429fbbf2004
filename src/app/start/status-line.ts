import type { TinguinManager } from '../../tinguin/manager.ts';

const READING_MS = 5000;

/** News stays until the person's first click once it could be read, so that it is neither missed nor left to go stale. */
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
