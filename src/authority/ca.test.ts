import { once } from 'node:events';
import { cpSync, existsSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import Libsql from 'libsql';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { newHolder, newPlace, postgresUrl } from '../../test-support/authority.ts';
import { workbench } from '../../test-support/programs.ts';
import { quickPasswords, withCode } from '../../test-support/vaults.ts';
import { CaClient } from '../certificates/ca-client.ts';
import { certifiedBy, fetchCrl, readCertificates, validateChain } from '../certificates/index.ts';
import { makeRequest } from '../certificates/x509/request.ts';

const { run, write, path } = workbench();
const ZOE = {
  name: 'Zoë Tester',
  email: 'zoe@example.org',
  organization: 'Example 100%',
  country: 'de',
};
const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();
const AUTO = ['--auto-approve', 'person'];

beforeEach(quickPasswords);

async function opensslVerdict(url, authority, { pem }) {
  write('ca.pem', authority.pem);
  write('crl.pem', run('openssl crl -inform DER', await fetchCrl(url)));
  return `${run('openssl verify -x509_strict -crl_check -CAfile ca.pem -CRLfile crl.pem 2>&1 || true', pem)}`;
}

describe.for(['SQLite', 'PostgreSQL'])('on %s', { timeout: 120_000 }, (kind) => {
  beforeEach(({ skip }) => skip(kind === 'PostgreSQL' && !postgresUrl));

  test('a registration waits for the operator, and OpenSSL follows issue and revocation', async () => {
    const place = await newPlace(kind, path);
    const { url, printed } = await place.start();
    const { man, authority, register } = await newHolder(url);
    expect(printed()).toContain(await man.computeFingerprint(authority));
    const [own, other] = [await register(ZOE), await register({ name: 'No One' })];
    await expect(man.issueCertificateRequest(own)).rejects.toEqual(
      withCode('invalid-state', /pending/),
    );
    expect(place.command('list').stdout).toMatch(new RegExp(`${own.serialNo}.*Zoë`));
    place.command('approve', own.serialNo);
    place.command('reject', other.serialNo, '--note', 'Who?');
    expect(await man.getRegistration(other)).toMatchObject({ state: 'rejected', note: 'Who?' });
    await expect(man.issueCertificateRequest(own, { status: 'notary' })).rejects.toThrow(
      'at most electronic',
    );

    const certificate = await man.issueCertificateRequest(own);
    expect(certificate).toMatchObject({
      subject: { ...ZOE, country: 'DE' },
      type: 'hybrid',
      status: 'electronic',
      scope: 'signature',
    });
    expect(await man.issueCertificateRequest(own)).toEqual(certificate);
    expect(await man.getNewCertificate(own)).toEqual(certificate);
    const nameless = await man.issueCertificateRequest(own, { type: 'attribute' });
    expect(Object.keys(nameless.subject)).toEqual(['organization', 'country', 'serialNumber']);
    expect(await man.checkCertificate(certificate)).toBe(true);
    expect(await opensslVerdict(url, authority, certificate)).toContain('OK');

    place.command('revoke', certificate.serialNo, '--reason', 'keyCompromise');
    expect(await opensslVerdict(url, authority, certificate)).toContain('certificate revoked');
    await expect(man.checkCertificate(nameless)).rejects.toEqual(withCode('revoked'));
    await expect(man.issueCertificateRequest(own, { type: 'key' })).rejects.toEqual(
      withCode('revoked'),
    );
    expect(place.command('log').stdout).toMatch(
      /registered.*operator approved.*rejected.*issued.*revoked/s,
    );
  });

  test('a change is accepted, put on hold or rejected, and search finds the results', async () => {
    const { url, token } = await (await newPlace(kind, path)).start(...AUTO);
    const { man, register } = await newHolder(url);
    const operate = (action, operatorToken = token) =>
      new CaClient(url).bytes({ method: 'POST', path: `/operator/${action}`, operatorToken });
    const heldChange = async ({ serialNo }) =>
      (await man.getLocalCertificates({ serialNo }))[0].change;
    const first = await man.issueCertificateRequest(await register(ZOE));
    const renewed = await man.sendChangeCertificateRequest(first, { notAfter: inDays(800) });
    expect(renewed.notAfter > first.notAfter).toBe(true);

    expect(await man.sendChangeCertificateRequest(renewed, { notAfter: inDays(900) })).toBeNull();
    await expect(operate(`approve/${await heldChange(renewed)}`, 'a guess')).rejects.toEqual(
      withCode('not-allowed'),
    );
    await operate(`reject/${await heldChange(renewed)}`);
    await expect(man.getChangedCertificate(renewed)).rejects.toEqual(withCode('rejected'));

    expect(
      await man.sendChangeCertificateRequest(renewed, { fields: { name: 'Zoë Other' } }),
    ).toBeNull();
    expect(await man.getChangedCertificate(renewed)).toBeNull();
    await operate(`approve/${await heldChange(renewed)}`);
    const renamed = await man.getChangedCertificate(renewed);
    expect((await man.getLocalCertificates()).filter(({ isRevoked }) => !isRevoked)).toEqual([
      renamed,
    ]);
    await expect(man.checkCertificate(first)).rejects.toEqual(withCode('revoked'));

    const stranger = (await newHolder(url)).man;
    const count = async (...args) => (await stranger.retrieveCertificate(...args)).length;
    const searches = [
      ['ZOË*', 'userDN'],
      ['Zoë', 'userDN'],
      ['z%*', 'userDN'],
      ['zoë other', 'userDN'],
      [`${first.keyId.slice(0, 9)}*`, 'keyId'],
      ['TINGUIN*', 'caDN'],
      ['Other*', 'caDN'],
      ['*', 'userDN', true],
    ];
    expect(await Promise.all(searches.map((args) => count(...args)))).toEqual([
      3, 0, 0, 1, 3, 3, 0, 0,
    ]);
    const anew = await man.issueCertificateRequest((await man.getLocalRegistrations())[0]);
    expect(anew).toMatchObject({ isRevoked: false, subject: { name: 'Zoë Other' } });
    await man.revokeCertificate(renamed);
    expect(await stranger.getCertificate({ serialNo: renamed.serialNo })).toMatchObject([
      { isRevoked: true },
    ]);
  });

  test("only the key's holder reads or changes, and a request's own names are ignored", async () => {
    const { url } = await (await newPlace(kind, path)).start(...AUTO);
    const [holder, thief] = [await newHolder(url), await newHolder(url)];
    const own = await holder.register(ZOE);
    const { serialNo } = await holder.man.issueCertificateRequest(own);
    const signer = await thief.man.store.signer((await thief.register({ name: 'Thief' })).keyId);
    const proof = { signer, caFingerprint: thief.authority.fingerprint };
    const client = new CaClient(url);
    for (const call of [
      { path: `/registrations/${own.serialNo}` },
      { path: '/registrations/1' },
      { method: 'POST', path: `/registrations/${own.serialNo}/certificates` },
      { method: 'POST', path: `/certificates/${serialNo}/changes` },
      { method: 'POST', path: `/certificates/${serialNo}/revocation` },
      { path: '/operator/desk' },
    ]) {
      for (const each of [call, { ...call, holder: proof }])
        await expect(client.bytes(each)).rejects.toEqual(withCode('not-allowed'));
    }

    const request = await makeRequest(signer, { name: 'The Bank' });
    const put = (serial, body) =>
      client.bytes({
        method: 'PUT',
        path: `/registrations/${serial}`,
        body: { fields: { name: 'Plain' }, request, ...body },
      });
    const blank = (await thief.man.sendTemplateRequest(thief.authority)).serialNo;
    await expect(put(own.serialNo)).rejects.toEqual(withCode('not-allowed'));
    await expect(put(blank, { fields: { name: 'a\u202eb' } })).rejects.toThrow('invisible');
    await expect(
      put(blank, { fields: { name: 'a', origin: 'https://bank.example' } }),
    ).rejects.toThrow('not asked');
    await expect(put(blank, { request: 'x'.repeat(40_000) })).rejects.toEqual(
      withCode('too-large'),
    );
    const der = run('openssl req -outform DER', request);
    await expect(
      put(blank, { request: Buffer.from(der.with(-1, ~der.at(-1))).toString('base64') }),
    ).rejects.toThrow('not signed by its own key');
    await put(blank);
    const issued = await client.bytes({
      method: 'POST',
      path: `/registrations/${blank}/certificates`,
      holder: proof,
    });
    expect((await readCertificates(JSON.parse(Buffer.from(issued)).pem))[0].subject.name).toBe(
      'Plain',
    );
  });

  /** Registers, and gives the call that issues. */
  async function prepare(url, count) {
    const { man, authority, register } = await newHolder(url);
    const holder = {
      signer: await man.store.signer((await register(ZOE)).keyId),
      caFingerprint: authority.fingerprint,
    };
    const body = { fields: ZOE, request: await makeRequest(holder.signer, {}) };
    const calls = [];
    while (calls.length < count) {
      const path = `/registrations/${(await man.sendTemplateRequest(authority)).serialNo}`;
      await new CaClient(url).bytes({ method: 'PUT', path, body });
      calls.push({ method: 'POST', path: `${path}/certificates`, holder });
    }
    return calls;
  }
  const issue = async (url, call) =>
    (
      await readCertificates(JSON.parse(Buffer.from(await new CaClient(url, 100).bytes(call))).pem)
    )[0];
  const UNLIMITED = [...AUTO, '--rate', '100000'];

  test('concurrent issuances over two instances repeat no serial, and a repeat issues nothing', async () => {
    const place = await newPlace(kind, path, { TINGUIN_CA_PASSPHRASE: 'for both instances' });
    const instances = await Promise.all([place.start(...UNLIMITED), place.start(...UNLIMITED)]);
    expect(instances.filter(({ token }) => token)).toHaveLength(1);
    const calls = await prepare(instances[0].url, kind === 'SQLite' ? 50 : 120);
    const twice = [...calls, ...calls.slice(1, 21)];
    const issued = await Promise.all(twice.map((call, i) => issue(instances[i % 2].url, call)));
    expect(new Set(issued.map(({ serialNo }) => serialNo)).size).toBe(calls.length);
  });

  test('after kill -9 under load, every acknowledged certificate is there', async () => {
    const place = await newPlace(kind, path);
    const first = await place.start(...UNLIMITED);
    const calls = await prepare(first.url, 80);
    const acknowledged = [];
    async function work() {
      while (calls.length > 0)
        if (acknowledged.push(await issue(first.url, calls.pop())) === 25) await first.kill();
    }
    await Promise.allSettled(Array.from({ length: 8 }, work));
    expect(calls).not.toEqual([]);
    const second = await place.start();
    expect(second.token).toBeUndefined();
    const kept = await (await newHolder(second.url)).man.getCertificate({});
    expect(kept.map(({ pem }) => pem)).toEqual(
      expect.arrayContaining(acknowledged.map(({ pem }) => pem)),
    );
  });
});

test('a request by openssl req is certified, also under a chain of two authorities', async () => {
  const [root, sub] = [await newPlace('SQLite', path), await newPlace('SQLite', path)];
  const [above, below] = await Promise.all([
    root.start('--name', 'Root'),
    sub.start('--name', 'Branch'),
  ]);
  write('sub.csr', sub.command('request').stdout);
  write(
    'sub.pem',
    root.command('certify', path('sub.csr'), '--kind', 'authority', '--days', '3000').stdout,
  );
  expect(sub.command('install', path('sub.pem')).status).toBe(0);
  const anchors = await (await fetch(`${above.url}/certificate`)).text();
  write('root.pem', anchors);
  const crls = [await fetchCrl(above.url), await fetchCrl(below.url)];

  for (const key of ['rsa:2048', 'ed25519', 'ec -pkeyopt ec_paramgen_curve:P-384']) {
    run(
      `openssl req -newkey ${key} -nodes -keyout key -utf8 -subj '/CN=Zoë/O=Example' -out request.csr`,
    );
    const chain = sub.command('certify', path('request.csr')).stdout;
    expect(
      (await validateChain(chain, { anchors, crls })).map(({ subject }) => subject.name),
    ).toEqual(['Zoë', 'Branch', 'Root']);
    expect(
      `${run('openssl verify -x509_strict -CAfile root.pem -untrusted sub.pem', chain)}`,
    ).toContain('OK');
  }

  const member = await newHolder(below.url);
  const own = await member.register(ZOE);
  sub.command('approve', own.serialNo);
  const certificate = await member.man.issueCertificateRequest(own);
  expect(await (await newHolder(above.url)).man.checkCertificate(certificate)).toBe(true);
}, 60_000);

test("the operator's commands follow the server's address and longest validity", async () => {
  const place = await newPlace('SQLite', path);
  await place.start('--url', 'https://ca.example', '--max-days', '30');
  run('openssl req -newkey ed25519 -nodes -keyout key -subj /CN=Zoe -out request.csr');
  const [issued] = await readCertificates(place.command('certify', path('request.csr')).stdout);
  expect(`${run('openssl x509 -noout -ext crlDistributionPoints', issued.pem)}`).toContain(
    'URI:https://ca.example/crl',
  );
  expect(Math.round((Date.parse(issued.notAfter) - Date.now()) / 86_400_000)).toBe(30);
});

test('where renewals wait for the operator, another type of certificate lasts no longer', async () => {
  const { man, register } = await newHolder(
    (await (await newPlace('SQLite', path)).start(...AUTO, '--hold-renewals')).url,
  );
  const own = await register(ZOE);
  const first = await man.issueCertificateRequest(own, { notAfter: inDays(1) });
  expect(await man.sendChangeCertificateRequest(first)).toBeNull();
  expect(
    (await man.issueCertificateRequest(own, { type: 'key', notAfter: inDays(800) })).notAfter,
  ).toBe(first.notAfter);
});

test("a certificate for a site or for encryption does not pass for a person's signature", async () => {
  const { url } = await (await newPlace('SQLite', path)).start(...AUTO, '--auto-approve', 'site');
  const { man, authority, register } = await newHolder(url);
  const check = certifiedBy({ anchors: authority, crls: await fetchCrl(url) });
  const offer = ({ pem, publicKey }, key = publicKey) =>
    check({ key, chain: [pem], at: Date.now() });
  const person = await man.issueCertificateRequest(await register(ZOE));
  const site = await man.issueCertificateRequest(
    await register({ name: 'Shop', origin: 'https://shop.example' }, 'ECDSA-P-256', 'site'),
  );
  const sealing = await man.issueCertificateRequest(await register(ZOE, 'HPKE-P-256'));
  expect(await offer(person)).toMatchObject({ name: ZOE.name, status: 'point-and-click' });
  await expect(offer(person, site.publicKey)).rejects.toEqual(withCode('key-mismatch'));
  for (const each of [site, sealing])
    await expect(offer(each)).rejects.toEqual(withCode('wrong-key-usage'));
  await expect(man.checkCertificate(site)).rejects.toEqual(withCode('untrusted'));
  await man.installTrustedPK(authority, { sites: true });
  expect(await man.checkCertificate(site)).toBe(true);

  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(inDays(400));
  await man.store.vault.unlock('pingüin on the ice');
  await man.buildPrefs({ removeExpired: true });
  expect([await man.getLocalCertificates(), await man.getLocalRegistrations()]).toEqual([[], []]);
});

test('an authority that is down or slow is named, and the registration resumes', async () => {
  const place = await newPlace('SQLite', path);
  const first = await place.start();
  const { man, cryptoMan, authority } = await newHolder(first.url, { timeoutSeconds: 3 });
  const template = await man.sendTemplateRequest(authority);
  const { secKeyInfo } = await cryptoMan.generatePubKeyPair('Ed25519');
  await first.kill();
  await expect(man.sendFilledTemplate(authority, template, ZOE, secKeyInfo)).rejects.toEqual(
    withCode('unreachable', /may be down/),
  );

  const silent = createServer(() => {}).listen(0, '127.0.0.1');
  await once(silent, 'listening');
  onTestFinished(() => silent.close().closeAllConnections());
  const slow = new CaClient(`http://127.0.0.1:${silent.address().port}`, 0.05);
  await expect(slow.bytes({ path: '/crl' })).rejects.toEqual(
    withCode('unreachable', /did not answer within/),
  );

  await man.installTrustedPK(authority, { url: (await place.start()).url });
  expect(await man.checkRegistrationStatus((await man.getLocalRegistrations())[0])).toBe('pending');
});

test('calls are limited by the minute', async () => {
  const { url } = await (await newPlace('SQLite', path)).start('--rate', '2');
  await Promise.all([fetchCrl(url), fetchCrl(url)]);
  await expect(fetchCrl(url)).rejects.toEqual(withCode('busy', /2 calls a minute/));
});

test.for<[string, number[]]>([
  ['--proxies 2', [200, 200]],
  ['--behind-proxy', [200, 429]],
])('%s says which forwarded address is limited', async ([flags, expected]) => {
  const { url } = await (await newPlace('SQLite', path)).start('--rate', '1', ...flags.split(' '));
  const statusFor = async (forwardedFor: string): Promise<number> =>
    (await fetch(url, { headers: { 'X-Forwarded-For': forwardedFor } })).status;
  expect([
    await statusFor('192.0.2.1, 203.0.113.1'),
    await statusFor('192.0.2.2, 203.0.113.1'),
  ]).toEqual(expected);
  expect(await statusFor('192.0.2.3, 203.0.113.2')).toBe(200);
});

test('the key lies in an owner-only file with a warning, until a passphrase encrypts it', async () => {
  const place = await newPlace('SQLite', path);
  const file = `${place.folder}/ca.key`;
  const { kill, printed } = await place.start();
  await vi.waitFor(() => expect(printed()).toContain('not encrypted'));
  await kill();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  place.env.TINGUIN_CA_PASSPHRASE = 'from now on';
  expect(place.command('list').status).toBe(0);
  expect(existsSync(file)).toBe(false);
  place.env.TINGUIN_CA_PASSPHRASE = 'another';
  await expect(place.start()).rejects.toThrow('is not the passphrase');
});

test('a database of version 1 opens whole, and a newer one is refused', async () => {
  const place = await newPlace('SQLite', path, { TINGUIN_CA_PASSPHRASE: 'a public test key' });
  cpSync(new URL('./fixtures/ca-v1.sqlite', import.meta.url), `${place.folder}/ca.sqlite`);
  expect(place.command('list').stdout).toMatch(/Waiting.*change/s);
  expect(place.command('search').stdout).toMatch(/revoked {2}CN=Gone.*until .*CN=Zoë/s);
  const database = new Libsql(`${place.folder}/ca.sqlite`);
  database.exec("insert into kysely_migration values ('999-later', '2099')");
  database.close();
  expect(place.command('list').stderr).toContain('newer TINGUIN');
});
