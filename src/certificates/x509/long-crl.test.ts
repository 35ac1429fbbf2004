import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { opensslCa } from '../../../test-support/openssl-ca.ts';

const { run, write, path, certify, crl } = opensslCa();

test('the last entry of a CRL of nearly 5 MiB is found within a heap of 256 MB', async () => {
  certify('root');
  certify('leaf', { by: 'root', more: '-set_serial 0x7fffff' });
  const revoked = Array.from({ length: 235_000 }, (_, i) =>
    (0x7fffff - i).toString(16).toUpperCase(),
  );
  const list = crl('root', { revoked });
  expect(list.length).toBeGreaterThan(5_000_000);
  write('long.crl', list);
  await build({
    configFile: false,
    publicDir: false,
    logLevel: 'silent',
    ssr: { noExternal: true },
    build: {
      ssr: fileURLToPath(new URL('../validate-chain.ts', import.meta.url)),
      outDir: path('out'),
    },
  });
  write('package.json', '{ "type": "module" }');
  write(
    'check.js',
    `import { readFileSync as read } from 'node:fs';
    import { validateChain } from './out/validate-chain.js';
    await validateChain(read('leaf.pem'), { anchors: read('root.pem'), crls: read('long.crl') })
      .catch(({ code }) => console.log(code));`,
  );
  expect(`${run(`'${process.execPath}' --max-old-space-size=256 check.js`)}`).toBe('revoked\n');
}, 120_000);
