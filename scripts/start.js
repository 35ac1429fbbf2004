import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { ensureBuilt } from './prepare.js';
import { fail, root } from './run.js';

/**
 * @param {string} setting
 * @param {string} fallback
 * @returns {Promise<string>} The port that an environment variable names, once it is seen to be free.
 */
async function freePort(setting, fallback) {
  const port = process.env[setting] || fallback;
  if (!/^[1-9]\d*$/.test(port) || Number(port) > 65535) {
    fail(`${setting} must be a port number from 1 to 65535, not "${port}".`);
  }
  const probe = createServer().listen(Number(port), '127.0.0.1');
  await once(probe, 'listening').catch(({ code }) => {
    const reason = code === 'EADDRINUSE' ? 'is in use' : `cannot be used (${code})`;
    fail(`Port ${port} ${reason}. Free it, or choose another: ${setting}=5000 npm start`);
  });
  await once(probe.close(), 'close');
  return port;
}

/** @type {import('node:child_process').ChildProcess[]} */
const servers = [];

/**
 * Resolves once the server has printed its address. If it ends, everything ends.
 *
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {Promise<unknown>}
 */
function startServer(args, env = {}) {
  const server = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  servers.push(server.on('exit', (status) => process.exit(status ?? 0)));
  return once(server.stdout, 'data');
}

process.on('exit', () => servers.forEach((server) => server.kill()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

const tinguinPort = await freePort('TINGUIN_PORT', '4100');
const shopPort = await freePort('SHOP_PORT', '4101');
if (tinguinPort === shopPort) fail('TINGUIN_PORT and SHOP_PORT must differ.');
ensureBuilt();

const tinguinUrl = `http://localhost:${tinguinPort}`;
await Promise.all([
  startServer(['dist/lib/cli.js', 'serve', '--port', tinguinPort]),
  startServer(['examples/shop/server.js'], { SHOP_PORT: shopPort, TINGUIN_URL: tinguinUrl }),
]);
console.log(`
  The shop   http://127.0.0.1:${shopPort}   Open this, and click Pay.
  TINGUIN    ${tinguinUrl}   Its home screen.

  Ctrl+C stops both.`);
