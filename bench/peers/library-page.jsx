import { createRoot } from 'react-dom/client';
import Swal from 'sweetalert2';
import * as tinguin from 'tinguin';
import { createCryptoMan, createMemoryArchive } from 'tinguin/crypto';
import 'tinguin/style.css';

const root = createRoot(document.getElementById('app'));
const afterPaint = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

Object.assign(window, {
  ...tinguin,
  Swal,
  createCryptoMan,
  createMemoryArchive,
  afterPaint,

  async draw(sessions = 1) {
    const manager = tinguin.createTinguinManager();
    const all = Array.from({ length: sessions }, (_, i) => manager.newSession(`Session ${i}`));
    root.render(<tinguin.Tinguin key={Math.random()} manager={manager} />);
    while (document.querySelectorAll('[role=tab]').length === 0) await afterPaint();
    await afterPaint();
    await afterPaint();
    return all;
  },

  /**
   * Milliseconds from `act` until the frame that shows `text` is painted. It starts at the beginning
   * of a frame, so that no wait for the display's next tick hides the work.
   */
  async untilPainted(act, text) {
    await afterPaint();
    await new Promise(requestAnimationFrame);
    const began = performance.now();
    act();
    const isShown = () =>
      [...document.querySelectorAll('[role=dialog]')].some(
        (each) => each.textContent.includes(text) && each.checkVisibility(),
      );
    do {
      await new Promise((resolve) => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = resolve;
        port2.postMessage(0);
      });
    } while (!isShown());
    return performance.now() - began;
  },
});
