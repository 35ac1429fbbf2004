import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { argon2id } from 'hash-wasm';
import { PASSWORD } from './person.ts';

// Written from the documented format, with none of the product's code.

const keyFor = ({ salt, memoryKiB, passes, lanes }) =>
  argon2id({
    password: PASSWORD,
    salt: Buffer.from(salt, 'base64url'),
    memorySize: memoryKiB,
    iterations: passes,
    parallelism: lanes,
    hashLength: 32,
    outputType: 'binary',
  });

function seal(key, place, plain) {
  const nonce = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(
    Buffer.from(`tinguin/1/${place}`),
  );
  const parts = [Buffer.of(1), nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()];
  return Buffer.concat(parts).toString('base64url');
}

function unseal(key, place, encoded) {
  const sealed = Buffer.from(encoded, 'base64url');
  const cipher = createDecipheriv('aes-256-gcm', key, sealed.subarray(1, 13));
  cipher.setAAD(Buffer.from(`tinguin/1/${place}`)).setAuthTag(sealed.subarray(-16));
  return Buffer.concat([cipher.update(sealed.subarray(13, -16)), cipher.final()]);
}

async function rewrap(records) {
  const header = JSON.parse(records.vault);
  const [user] = header.users;
  const place = `user/${user.id}/master-key`;
  const masterKey = unseal(await keyFor(user.kdf), place, user.masterKey);
  Object.assign(user.kdf, { memoryKiB: 1024, passes: 1 });
  user.masterKey = seal(await keyFor(user.kdf), place, masterKey);
  const offer = `user/${user.id}/offer`;
  const sealed = seal(masterKey, offer, '{"v":1}');
  return { ...records, vault: JSON.stringify(header), [offer]: JSON.stringify({ v: 1, sealed }) };
}

const made = new Map();

/**
 * The same vault with the cheapest Argon2id that the format allows, so that it unlocks at once. Its
 * owner has had the offer of a backup, so windows close by themselves.
 */
export function quickVault({ records }) {
  if (!made.has(records)) made.set(records, rewrap(records));
  return made.get(records);
}
