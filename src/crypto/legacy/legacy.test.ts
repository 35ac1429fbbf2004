import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { failuresOf, nistCases } from '../../../test-support/nist.ts';
import { workbench } from '../../../test-support/programs.ts';
import { quickPasswords, SET_UP, unlocked, withCode } from '../../../test-support/vaults.ts';
import { fromHex, hasNoVectors, hex } from '../../../test-support/vectors.ts';
import * as legacy from './index.ts';

const { run } = workbench();
const DES_KEY = '0123456789abcdef';
const openssl = (cipher, key, iv, input, more = '') =>
  hex(
    run(
      `openssl enc -provider legacy -provider default -${cipher} -K ${key} ${/ecb/.test(cipher) ? '' : `-iv ${iv}`} ${more}`,
      input,
    ),
  );

test.skipIf(hasNoVectors)('every AES and TDES vector passes', async () => {
  const cases = nistCases();
  expect(cases.length).toBeGreaterThanOrEqual(480);
  expect(await failuresOf(legacy, cases)).toEqual([]);
});

const CIPHERS = [
  ['des', 'DES', 8],
  ['des-ede3', '3DES', 24],
  ...[16, 24, 32].map((bytes) => [`aes-${8 * bytes}`, 'AES', bytes]),
];
test.each([
  ...CIPHERS.flatMap((cipher) =>
    ['ecb', 'cbc', 'ofb', 'cfb', 'cfb1', 'cfb8'].map((mode) => [mode, ...cipher]),
  ),
  ['cbc', 'des-ede', '3DES', 16],
])('%s of %s agrees with openssl enc', async (mode, name, algorithm, keyBytes) => {
  const [key, iv, plain] = [
    hex(randomBytes(keyBytes)),
    hex(randomBytes(algorithm === 'AES' ? 16 : 8)),
    randomBytes(45),
  ];
  const options = {
    algorithm,
    mode: mode.slice(0, 3).toUpperCase(),
    key,
    iv,
    feedbackBits: Number(mode[3]) || undefined,
  };
  const theirs = openssl(`${name}-${mode}`, key, iv, plain);
  expect(hex(await legacy.encipher(plain, options))).toBe(theirs);
  expect(hex(await legacy.decipher(fromHex(theirs), options))).toBe(hex(plain));
});

test.each([
  ['CFB', 5],
  ['CFB', 24],
  ['CFB', 63],
  ['OFB', 1],
  ['OFB', 8],
  ['OFB', 13],
])('%s with %i feedback bits follows its definition', async (mode, width) => {
  const binary = (bytes) =>
    BigInt(`0x1${hex(bytes)}`)
      .toString(2)
      .slice(1);
  const [iv, plain] = [randomBytes(8), randomBytes(19)];
  const des = { algorithm: 'DES', key: DES_KEY };
  let [register, expected] = [binary(iv), ''];
  for (const segment of binary(plain).match(new RegExp(`.{1,${width}}`, 'g'))) {
    const block = fromHex(BigInt(`0b1${register}`).toString(16).slice(1));
    const stream = binary(await legacy.encipher(block, { ...des, mode: 'ECB' })).slice(0, width);
    const cipher = [...segment].map((bit, i) => bit ^ stream[i]).join('');
    expected += cipher;
    register = register.slice(width) + (mode === 'CFB' ? cipher : stream);
  }
  expect(binary(await legacy.encipher(plain, { ...des, mode, iv, feedbackBits: width }))).toBe(
    expected,
  );
});

test.each([
  [{ key: '00' }, /has 8 bytes, not 1/],
  [{ iv: undefined }, /IV of 8 bytes/],
  [{ iv: 'xyz' }, /hex/],
  [{ mode: 'GCM' }, /ECB, CBC/],
  [{ mode: 'CFB', feedbackBits: 65 }, /1 to 64/],
  [{ padding: 'none' }, /whole blocks/],
])('%j is refused with the reason', async (changes, message) => {
  const options = { algorithm: 'DES', mode: 'CBC', key: DES_KEY, iv: DES_KEY, ...changes };
  await expect(legacy.encipher('abc', options)).rejects.toEqual(
    withCode('invalid-argument', message),
  );
});

describe('the service calls', () => {
  let man, calls;
  beforeEach(async () => {
    quickPasswords();
    man = await unlocked();
    calls = new legacy.ServiceCalls(man);
    await calls.createKey('Des', { algorithm: 'DES', value: DES_KEY });
    await calls.createKey('Aes', { algorithm: 'AES', value: DES_KEY.repeat(3) });
  });

  test('give the same in any chain of pieces as in one call', async () => {
    async function chained(call, data, cuts, options) {
      const edges = [0, ...cuts.toSorted((a, b) => a - b), Infinity];
      let result = '';
      for (let i = 1; i < edges.length; i++) {
        const chain = i === 1 ? 'first' : i === edges.length - 1 ? 'last' : 'middle';
        result += hex(await calls[call](data.slice(edges[i - 1], edges[i]), { ...options, chain }));
      }
      return result;
    }
    const choices = fc.record({
      key: fc.constantFrom('Des', 'Aes'),
      mode: fc.constantFrom('ECB', 'CBC', 'CFB', 'OFB'),
      feedbackBits: fc.integer({ min: 1, max: 64 }),
      padding: fc.constantFrom('pkcs7', 'zero'),
    });
    const data = fc.uint8Array({ maxLength: 70, size: 'max' });
    const property = fc.asyncProperty(
      data,
      fc.array(fc.nat(80), { minLength: 1 }),
      choices,
      async (plain, cuts, chosen) => {
        const options = { ...chosen, iv: DES_KEY.repeat(chosen.key === 'Aes' ? 2 : 1) };
        const cipher = await calls.encipher(plain, options);
        expect(hex(await calls.decipher(cipher, options)).slice(0, 2 * plain.length)).toBe(
          hex(plain),
        );
        for (const [call, input] of [
          ['encipher', plain],
          ['decipher', cipher],
          ['computeDAC', plain],
        ]) {
          expect(await chained(call, input, cuts, options)).toBe(
            hex(await calls[call](input, options)),
          );
        }
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });

  test("compute FIPS 113's example, and verify it as typed, also in a chain", async () => {
    const [message, key] = ['7654321 Now is the time for ', 'Des'];
    expect(hex(await calls.computeDAC(message, { key, bits: 32 }))).toBe('f1d30f68');
    const verdicts = ['F1D3 0F68', 'f1d30f68 49312ca4', 'F1D3 0F69', 'F1D3', ''].map((dac) =>
      calls.verifyDAC(message, dac, { key }),
    );
    expect(await Promise.all(verdicts)).toEqual([true, true, false, false, false]);
    await calls.verifyDAC(message.slice(0, 5), undefined, { key, chain: 'first' });
    expect(await calls.verifyDAC(message.slice(5), 'F1D3 0F68', { key, chain: 'last' })).toBe(true);
    await calls.verifyDAC('', undefined, { key, chain: 'first', bits: 64 });
    expect(await calls.verifyDAC(message, 'F1D3 0F68', { key, chain: 'last' })).toBe(false);
    await expect(calls.computeDAC('', { key, chain: 'last' })).rejects.toEqual(
      withCode('invalid-state'),
    );
  });

  test.each([
    ['Des', undefined, 'des-cbc'],
    ['Des', 'desEcb', 'des-ecb'],
    ['Des', 'DESCFB', 'des-cfb8'],
    ...['cbc', 'ecb', 'cfb', 'ofb'].map((mode) => ['Aes', `aes${mode}192`, `aes-192-${mode}`]),
  ])('make a record with %s and %s as OpenSSL does', async (key, algorithm, theirs) => {
    const [plain, blocks] = [randomBytes(32), key === 'Aes' ? 2 : 1];
    const cipher = await calls.encryptOneRecord(plain, key, algorithm);
    expect(hex(cipher)).toBe(
      openssl(theirs, DES_KEY.repeat(2 * blocks - 1), '00'.repeat(8 * blocks), plain, '-nopad'),
    );
    expect(hex(await calls.decryptOneRecord(cipher, key, algorithm))).toBe(hex(plain));
  });

  test.each([
    ['Aes', 'DESCBC', /AES with 192 bits.*DESCBC/],
    ['Des', 'AESOFB256', /DES.*AESOFB256/],
    ['Aes', 'AESCBC128', /192 bits.*AESCBC128/],
  ])('refuse the key %s with %s by name', async (key, algorithm, message) => {
    await expect(calls.encryptOneRecord('x', key, algorithm)).rejects.toEqual(
      withCode('wrong-purpose', message),
    );
  });

  test("keep legacy keys and today's apart", async () => {
    const old = await calls.createKey('Triple', { algorithm: '3DES' });
    await expect(man.encipher('x', old)).rejects.toEqual(withCode('wrong-purpose'));
    await expect(calls.computeDAC('x', { key: await man.generateSymKey() })).rejects.toEqual(
      withCode('wrong-purpose'),
    );
    expect(`${await Promise.all([0, 1, 2, 3, 4].map(man.whichAlgs))}`).not.toMatch(/legacy|DES/);
    const value = await man.exportSecretKey(old, { password: SET_UP.password, unencrypted: true });
    const ones = Array.from(
      fromHex(value.trim()),
      (byte) => byte.toString(2).replaceAll('0', '').length % 2,
    );
    expect(ones).toEqual(Array(24).fill(1));
  });
});
