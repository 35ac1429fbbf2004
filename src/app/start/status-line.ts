import type { TinguinManager } from '../../tinguin/manager.ts';

const READING_MS = 5000;

/**
 * The status line says where the person is. News takes its place until their first click once it
 * could be read, so that it is neither missed nor left to go stale.
 */
export function keepStatusFresh(manager: TinguinManager): void {
  const standing = `This is TINGUIN at ${location.host}`;
  let changedAt = 0;
  manager.setStatusText(standing);
  manager.store.subscribe(({ statusText }, before) => {
    if (statusText !== before.statusText) changedAt = performance.now();
  });
  function onClick(): void {
    if (performance.now() - changedAt >= READING_MS) manager.setStatusText(standing);
  }
  addEventListener('click', onClick, true);
}
