import { expect, test } from '@playwright/test';
import { makeReceipt, newSigner, ORIGIN } from '../test-support/make-receipt.ts';
import { runTinguin, scratchFile } from './support/files.ts';
import { payment } from './support/site.ts';

const [signer, request] = [newSigner(), payment()];
const shown = 'Payment to\nExample Books\n42.50 EUR\nPay\t1 ⟦sup 50⟧\n\u001b[2J\u009b\u202e';
const receipt = makeReceipt(signer, request, { claims: { shown } });

function verify(more = [], { save = (text) => text, token = receipt, key = signer.jwk } = {}) {
  return runTinguin([
    ...['verify', scratchFile('receipt.jws', save(token)), '--origin', ORIGIN],
    ...['--request', scratchFile('request.json', save(JSON.stringify(request, null, 2)))],
    ...['--key', scratchFile('key.json', save(JSON.stringify(key))), ...more],
  ]);
}

test('it prints what was shown, with control characters escaped', () => {
  const { status, stdout } = verify();
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining('Pay\t1 ⟦sup 50⟧\n⟦U+001B⟧[2J⟦U+009B⟧⟦U+202E⟧'),
  ]);
});

test('it prints the payment from the claim', () => {
  expect(verify().stdout).toContain('Payee   Example Books\nAmount  42.50 EUR\n');
});

test('it prints JSON that is safe for a terminal', () => {
  const { stdout } = verify(['--json']);
  expect(JSON.parse(stdout)).toMatchObject({ valid: true, key: signer.jwk, claims: { shown } });
  expect(stdout).not.toMatch(/[\u009b\u202e]/);
});

test('it reads files as people save them', () => {
  const token = receipt.replace(/.{76}/g, '$&\n  ');
  const save = (text) => Buffer.from(`\ufeffSaved:\n${text}\n`.replaceAll('\n', '\r\n'), 'utf16le');
  expect(verify([], { save, token }).stdout).toBe(verify().stdout);
});

test('it fails with the cause', () => {
  for (const [result, status, words] of [
    [verify([], { key: newSigner().jwk }), 1, 'key-mismatch'],
    [verify([], { token: receipt.slice(0, 300) }), 1, 'malformed-receipt'],
    [verify(['--origin', 'https://other.example']), 1, 'origin-mismatch'],
    [verify(['--issuer', 'https://other.example']), 1, 'issuer-mismatch'],
    [verify(['--at', '2099-01-01']), 1, 'expired'],
    [verify(['--request', 'missing.json']), 1, 'missing.json: there is no such file'],
    [runTinguin(['verify', 'receipt.jws']), 2, '--request is missing'],
  ]) {
    expect([result.status, result.stderr]).toEqual([status, expect.stringContaining(words)]);
  }
  expect(JSON.parse(verify(['--json', '--at', '2099-01-01']).stdout)).toMatchObject({
    valid: false,
    code: 'expired',
  });
});
