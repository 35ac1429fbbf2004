import { readdirSync } from 'node:fs';
import { readCases, vectorPath } from './vectors.ts';

/** CFB1 is written in bits. They go first in whole bytes, as what follows cannot change them. */
const bitsToHex = (bits) =>
  BigInt(`0b1${bits.padEnd(16, '0')}`)
    .toString(16)
    .slice(1);

/** Every AES and TDES case, as plain data. */
export function nistCases() {
  const files = ['aes', 'tdes'].flatMap((folder) =>
    readdirSync(vectorPath('nist', folder)).map((name) => [folder, name]),
  );
  return files.flatMap(([folder, name]) => {
    const [, mode, width] = /(ECB|CBC|OFB|CFB)(\d*)/.exec(name);
    const read = width === '1' ? bitsToHex : String;
    return readCases('nist', folder, name).flatMap((each) => {
      const { section, COUNT, KEY, KEY1, KEY2, KEY3, IV, PLAINTEXT, CIPHERTEXT } = each;
      const [input, output] =
        section === 'ENCRYPT' ? [PLAINTEXT, CIPHERTEXT] : [CIPHERTEXT, PLAINTEXT];
      const keys = KEY
        ? { AES: KEY }
        : { '3DES': KEY1 + KEY2 + KEY3, ...(KEY1 === KEY2 && KEY2 === KEY3 && { DES: KEY1 }) };
      return Object.entries(keys).map(([algorithm, key]) => ({
        name: `${name} ${section} ${COUNT} ${algorithm}`,
        call: section === 'ENCRYPT' ? 'encipher' : 'decipher',
        options: {
          algorithm,
          mode,
          key,
          iv: IV,
          feedbackBits: Number(width) || undefined,
          padding: 'none',
        },
        input: read(input),
        output: read(output),
        bits: width === '1' ? output.length : 4 * output.length,
      }));
    });
  });
}

/** The names of the cases that fail. It also runs in a page, so it uses nothing from outside. */
export async function failuresOf(legacy, cases) {
  const bytes = (text) => Uint8Array.from(text.match(/../g), (pair) => parseInt(pair, 16));
  const binary = (data) => Array.from(data, (byte) => byte.toString(2).padStart(8, '0')).join('');
  const failures = [];
  for (const { name, call, options, input, output, bits } of cases) {
    const [got, wanted] = [
      binary(await legacy[call](bytes(input), options)),
      binary(bytes(output)),
    ];
    if (got.length !== wanted.length || got.slice(0, bits) !== wanted.slice(0, bits))
      failures.push(name);
  }
  return failures;
}
