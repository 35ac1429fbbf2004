import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const ONE_WAY_MS = 75;
const BYTES_PER_MS = 1_600_000 / 8 / 1000;
const PACKET = 1460;

/**
 * A relay on loopback in front of a server. While `isSlow`, it is a line with a round trip of 150 ms,
 * whose connections share 1.6 Mbit/s towards the browser.
 */
export async function startLine(upstream) {
  const line = { isSlow: false, bytes: 0 };
  let busyUntil = 0;

  function relay(from, to, isDown) {
    let queue = Promise.resolve();
    function deliver(at, act) {
      queue = queue.then(async () => {
        if (line.isSlow && at > performance.now())
          await new Promise((resolve) => setTimeout(resolve, at - performance.now()));
        act();
      });
    }
    from.on('data', (data) => {
      for (let start = 0; start < data.length; start += PACKET) {
        const packet = data.subarray(start, start + PACKET);
        if (isDown) {
          line.bytes += packet.length;
          const takes = line.isSlow ? packet.length / BYTES_PER_MS : 0;
          busyUntil = Math.max(busyUntil, performance.now()) + takes;
        }
        deliver((isDown ? busyUntil : performance.now()) + ONE_WAY_MS, () => to.write(packet));
      }
    });
    from.on('error', () => to.destroy()).on('end', () => deliver(0, () => to.end()));
  }

  const server = createServer({ noDelay: true }, (browser) => {
    const host = connect({ port: new URL(upstream).port, host: '127.0.0.1', noDelay: true });
    relay(browser, host, false);
    relay(host, browser, true);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(line, { url: `http://localhost:${server.address().port}` });
}
