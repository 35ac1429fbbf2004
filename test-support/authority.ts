import { spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { createCertificateMan } from '../src/certificates/index.ts';
import { newDatabase } from './databases.ts';
import { unlocked } from './vaults.ts';

export { postgresUrl } from './databases.ts';

/** An empty place for one authority, and the built command to run on it. */
export async function newPlace(kind, path, env = {}) {
  const name = `ca_${randomUUID().replaceAll('-', '')}`;
  const place = {
    folder: path(name),
    env: { ...process.env, DATABASE_URL: '', TINGUIN_CA_PASSPHRASE: '', ...env },
  };
  if (kind === 'PostgreSQL') place.env.DATABASE_URL = await newDatabase(kind);
  const words = (args) => ['dist/lib/cli.js', 'ca', ...args, '--data', place.folder];

  return {
    ...place,
    command: (...args) =>
      spawnSync(process.execPath, words(args), { env: place.env, encoding: 'utf8' }),
    async start(...args) {
      const child = spawn(process.execPath, words(['--port', '0', ...args]), { env: place.env });
      const ended = once(child, 'exit');
      const kill = () => (child.kill('SIGKILL'), ended);
      onTestFinished(kill);
      let output = '';
      await new Promise((resolve, reject) => {
        child.on('close', () => reject(new Error(output)));
        for (const stream of [child.stdout, child.stderr])
          stream.on('data', (text) => / is at .*\n/.test((output += text)) && resolve());
      });
      return {
        kill,
        printed: () => output,
        url: /is at (\S+)/.exec(output)[1],
        token: /only now: (\S+)/.exec(output)?.[1],
      };
    },
  };
}

/** Someone with a vault, who trusts the authority at `url`. */
export async function newHolder(url, options = {}) {
  const cryptoMan = await unlocked();
  const man = createCertificateMan({ cryptoMan, ...options });
  const authority = await man.installTrustedPK(await man.getTrustedPK(url), { url });
  async function register(fields, algorithm = 'ECDSA-P-256', kind = 'person') {
    const { secKeyInfo } = await cryptoMan.generatePubKeyPair(
      algorithm,
      /RSA/.test(algorithm) ? { bits: 2048 } : {},
    );
    return man.sendFilledTemplate(
      authority,
      await man.sendTemplateRequest(authority, kind),
      fields,
      secKeyInfo,
    );
  }
  return { cryptoMan, man, authority, register };
}
