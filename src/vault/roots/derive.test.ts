import { execFileSync } from 'node:child_process';
import { createHash, createPublicKey, createPrivateKey } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toBase64url } from '../../protocol/bytes.ts';
import { idOfRoot, PRF_INPUT, rootOfMasterKey, rootOfPasskey } from './derive.ts';
import { deriveMark } from './derive-mark.ts';
import { deriveSiteKey } from './derive-site-key.ts';

const page = readFileSync('docs/key-derivation.md', 'utf8');
const script = /```js run\n(.*?)```/s.exec(page)[1];
const secret = Uint8Array.from({ length: 32 }, (_, i) => i);
const inNode = (more) =>
  execFileSync(process.execPath, ['--input-type=module'], {
    input: script + more,
    encoding: 'utf8',
  });

test("the manual's vectors are the product's", async () => {
  const [passkey, password] = [await rootOfPasskey(secret), await rootOfMasterKey(secret)];
  const keys = [
    await deriveSiteKey(passkey, 'https://shop.example', 0),
    await deriveSiteKey(passkey, 'https://shop.example', 31),
    await deriveSiteKey(password, 'https://xn--bcher-kva.example:8443', 0),
  ];
  expect(script.match(/(?<=')[\w-]{22}([\w-]{21})?(?=')/g)).toEqual([
    toBase64url(passkey),
    toBase64url(password),
    await idOfRoot(passkey),
    ...keys.flatMap(({ d, x }) => [d, x]),
  ]);
  const { phrase, colour } = await deriveMark(passkey);
  expect(script).toContain(`“${phrase}”, in ${colour}.`);
  expect(page).toContain(`for the input \`${PRF_INPUT}\``);
});

test("the manual's script gives the same keys with Node's crypto, also those with a leading zero", async () => {
  const origins = Array.from({ length: 600 }, (_, i) => `https://${i}.example`);
  const theirs = JSON.parse(
    inNode(
      `console.log(JSON.stringify(${JSON.stringify(origins)}.map((each) => siteKey(passkeyRoot, each, 1))))`,
    ),
  );
  const root = await rootOfPasskey(secret);
  const ours = await Promise.all(origins.map((origin) => deriveSiteKey(root, origin, 1)));
  expect(ours).toMatchObject(theirs);
  const short = ours.filter((key) =>
    [key.d, key.x, key.y].some((part) => Buffer.from(part, 'base64url')[0] === 0),
  );
  expect(short).not.toEqual([]);
  for (const key of short)
    expect(key).toMatchObject(
      createPublicKey(createPrivateKey({ key, format: 'jwk' })).export({ format: 'jwk' }),
    );
});

test('a mark is never red, and its lists of words never change', async () => {
  const marks = await Promise.all(
    Array.from({ length: 1500 }, (_, i) => deriveMark(Uint8Array.of(i >> 8, i))),
  );
  const distinct = (part) => new Set(marks.map(part)).size;
  expect([0, 1].map((i) => distinct(({ phrase }) => phrase.split(' ')[i]))).toEqual([64, 64]);
  expect(marks.map(({ colour }) => colour)).not.toContain('red');
  expect(
    createHash('sha256').update(JSON.stringify(marks)).digest('base64url'),
  ).toMatchInlineSnapshot(`"OQbNJhV5rwbgnNrUmOWa3bwGFmeDWTvHmer7y6IVmww"`);
});
