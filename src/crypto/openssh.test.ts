import { spawnSync } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { workbench } from '../../test-support/programs.ts';
import { quickPasswords, unlocked, withCode } from '../../test-support/vaults.ts';
import { decodePemBlock, findPemBlocks, toPem } from '../primitives/key-files/pem.ts';
import { readKeyFile } from '../primitives/key-files/read-key-file.ts';
import { TinguinError } from '../protocol/errors.ts';

const { run, read } = workbench();
const make = (options, passphrase = '') =>
  run(`rm -f id id.pub; ssh-keygen -q ${options} -N '${passphrase}' -f id; cat id`);
const binaryOf = (file) => Buffer.from(decodePemBlock(findPemBlocks(`${file}`)[0]));
const armoured = (bytes) => Buffer.from(toPem('OPENSSH PRIVATE KEY', bytes));

describe.skipIf(spawnSync('ssh-keygen', ['-?']).error)('OpenSSH keys', () => {
  test.each([
    ['-t ed25519', 'Ed25519'],
    ['-t ecdsa', 'ECDSA-P-256'],
    ['-t ecdsa -b 384', 'ECDSA-P-384'],
    ['-t rsa -b 2048', 'RSA-PKCS1'],
  ])('"ssh-keygen %s" gives one key in all its forms', async (options, algorithm) => {
    quickPasswords();
    const man = await unlocked();
    const file = make(options);
    const keys = await man.importKeys(file);
    expect(keys).toMatchObject([{ algorithm, type: 'secret' }]);
    expect(await man.importKeys(read('id.pub'))).toEqual(keys);
    expect(await man.importKeys(run('ssh-keygen -e -f id.pub'))).toEqual(keys);
    if (algorithm === 'Ed25519') return;
    const pkcs8 = run("ssh-keygen -qp -N '' -m PKCS8 -f id >/dev/null; cat id");
    expect(await readKeyFile(file)).toEqual([createPrivateKey(pkcs8).export({ format: 'jwk' })]);
  });

  test.each(['', '-a 2 -Z aes128-cbc'])('a passphrase opens a key made with "%s"', async (how) => {
    const file = make(`-t ed25519 ${how}`, 'Grüße 🔑');
    await expect(readKeyFile(file)).rejects.toEqual(withCode('password-required'));
    await expect(readKeyFile(file, 'other')).rejects.toEqual(withCode('wrong-password'));
    expect(await readKeyFile(file, 'Grüße 🔑')).toMatchObject(await readKeyFile(read('id.pub')));
  });

  test('the advice for a key under another cipher works', async () => {
    const file = make('-t ed25519 -a 2 -Z chacha20-poly1305@openssh.com', 'words');
    const error = await readKeyFile(file, 'words').catch((thrown) => thrown);
    expect(error).toEqual(withCode('unsupported', /chacha20/));
    run(`${error.message.split(': ')[1].replace('FILE', 'id')} -P words -N words`);
    expect(await readKeyFile(read('id'), 'words')).toHaveLength(1);
  });

  test('a key that asks for endless work is refused at once', async () => {
    const bytes = binaryOf(make('-t ed25519 -a 1', 'words'));
    // The rounds follow the name of the derivation, two lengths and the salt.
    bytes.writeUInt32BE(2 ** 31, bytes.indexOf('bcrypt') + 6 + 8 + 16);
    await expect(readKeyFile(armoured(bytes), 'words')).rejects.toThrow('256 rounds');
  });

  test('a line of authorized_keys counts with options, and not as a comment', async () => {
    const [gone, kept] = [1, 2].map(() => make('-t ed25519') && `${read('id.pub')}`);
    const file = Buffer.from(`# ${gone}\r\n@revoked host ${gone}no-pty,command="a b" ${kept}`);
    expect(await readKeyFile(file)).toEqual(await readKeyFile(Buffer.from(kept)));
    await expect(readKeyFile(Buffer.from(kept.repeat(101)))).rejects.toEqual(withCode('too-large'));
  });

  test('P-521 and certificates are refused by name', async () => {
    await expect(readKeyFile(make('-t ecdsa -b 521'))).rejects.toThrow('P-521');
    const certificate = run('ssh-keygen -q -s id -I me id.pub; cat id-cert.pub');
    await expect(readKeyFile(certificate)).rejects.toThrow('OpenSSH certificate');
  });

  test('a changed byte gives the same key, or an error of ours', async () => {
    const bytes = binaryOf(make('-t ecdsa'));
    const keys = await readKeyFile(armoured(bytes));
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), fc.nat(255), async (at, byte) => {
      const outcome = await readKeyFile(armoured(bytes.with(at, byte))).catch((error) => error);
      if (Array.isArray(outcome)) expect(outcome).toEqual(keys);
      else expect(outcome).toBeInstanceOf(TinguinError);
    });
    await fc.assert(property, { seed: 5, numRuns: 200 });
  });
});
