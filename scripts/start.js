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
 * Resolves with what the server has printed up to its address. If it ends, everything ends.
 *
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 * @returns {Promise<string>}
 */
async function startServer(args, env = {}) {
  const server = spawn(process.execPath, args, {
    cwd: root,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  servers.push(server.on('exit', (status) => process.exit(status ?? 0)));
  let output = '';
  while (!output.includes(' is at ')) output += await once(server.stdout, 'data');
  return output;
}

process.on('exit', () => servers.forEach((server) => server.kill()));
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));

const tinguinPort = await freePort('TINGUIN_PORT', '4100');
const shopPort = await freePort('SHOP_PORT', '4101');
const caPort = await freePort('CA_PORT', '4102');
if (new Set([tinguinPort, shopPort, caPort]).size < 3)
  fail('TINGUIN_PORT, SHOP_PORT and CA_PORT must differ.');
ensureBuilt();

const [tinguinUrl, caUrl] = [`http://localhost:${tinguinPort}`, `http://localhost:${caPort}`];
const [authority] = await Promise.all([
  // A DATABASE_URL that is set for some other program must not get the sample's tables.
  startServer(['dist/lib/cli.js', 'ca', '--port', caPort], { DATABASE_URL: '' }),
  startServer(['dist/lib/cli.js', 'serve', '--port', tinguinPort, '--ca', caUrl]),
  startServer(['examples/shop/server.js'], {
    SHOP_PORT: shopPort,
    TINGUIN_URL: tinguinUrl,
    CA_URL: caUrl,
  }),
]);
console.log(`
  The shop       http://127.0.0.1:${shopPort}   Open this, and click Pay.
  TINGUIN        ${tinguinUrl}   Its home screen.
  An authority   ${caUrl}   For certificates. To see what waits: npx tinguin ca list

${authority.replace(/^The authority.*/ms, '').replace(/^(?=.)/gm, '  ')}
  Ctrl+C stops all three.`);
