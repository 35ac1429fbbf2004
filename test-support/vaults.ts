import { createHash } from 'node:crypto';
import { expect, vi } from 'vitest';
import { createMemoryArchive } from '../src/archive/memory.ts';
import { createCryptoMan } from '../src/crypto/cryptoman.ts';
import * as argon2 from '../src/primitives/argon2/argon2.ts';
import { makeBackup } from '../src/vault/backups/make-backup.ts';
import { signReceipt } from '../src/vault/sites/sign-receipt.ts';
import { createWithPasskey } from '../src/vault/unlocking/passkeys.ts';
import { readReceipt } from '../src/verify/read-receipt.ts';

export const SET_UP = {
  seed: 'qpwoeiruty zmxncbv 1029',
  password: 'pingüin on the ice',
  mark: { phrase: 'Green teapot', colour: 'teal' },
};

/** Prompts that answer at once, and list what they were asked. */
export function answering(changes = {}) {
  const answers = { ...SET_UP, ...changes };
  const asked = [];
  return {
    asked,
    setUp: ({ submit }) => (asked.push('setUp'), submit(answers)),
    unlock: ({ submit }) => (asked.push('unlock'), submit(answers.password)),
  };
}

export async function unlocked(archive = createMemoryArchive(), options = {}) {
  const cryptoMan = createCryptoMan({ archive, ...options });
  await cryptoMan.init({ prompts: answering() });
  return cryptoMan;
}

export async function copyOf(archive) {
  return createMemoryArchive(Object.fromEntries(await archive.list('')));
}

export const withCode = (code, message = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** For tests that need many passwords, and are not about Argon2id. It lasts for one test. */
export function quickPasswords() {
  vi.spyOn(argon2, 'runArgon2').mockImplementation(async ({ password, salt }) => ({
    key: new Uint8Array(createHash('sha256').update(salt).update(password).digest()),
  }));
}

let lastTime = 0;

/** Signs a receipt. It resolves with its key and claims, or with the obstacle. */
export async function signFor({ vault }, aud, { jti = `j${lastTime}`, keys, ...signing } = {}) {
  const claims = { v: 1, iss: 'i', aud, nonce: 'n', iat: ++lastTime, jti, via: 'popup' };
  const attempt = await signReceipt(
    vault,
    { ...claims, request_hash: 'h', shown: 's' },
    { title: 't', request: { keys }, ...signing },
  );
  return attempt.receipt ? readReceipt(attempt.receipt) : attempt;
}

/** Signs a receipt, and resolves with the site's key. */
export async function keyFor(man, aud, jti = 'j') {
  return (await signFor(man, aud, { jti })).key;
}

/** The answer of the nth passkey. */
export const passkey = (n, isSynced = true) => ({
  id: `AQI${n}`,
  secret: new Uint8Array(32).fill(n),
  isSynced,
});

/** A browser with nothing stored, in which a person uses a passkey. */
export async function deviceWith(answer) {
  const cryptoMan = createCryptoMan({ archive: createMemoryArchive() });
  await createWithPasskey(cryptoMan.vault, answer);
  return cryptoMan;
}

export async function restored(file, password = SET_UP.password) {
  const fresh = createCryptoMan({ archive: createMemoryArchive() });
  await fresh.restoreBackup(file, password);
  return fresh;
}

/** Makes a backup, and says that it is saved. */
export async function backUp({ vault }, proof = SET_UP.password) {
  const { file, markSaved } = await makeBackup(vault, proof, SET_UP.password);
  await markSaved();
  return file;
}
