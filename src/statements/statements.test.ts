import { createPublicKey, verify } from 'node:crypto';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { quickPasswords, unlocked, withCode } from '../../test-support/vaults.ts';
import { Inbox } from './com-point.ts';
import {
  createStatementMan,
  httpComPoint,
  httpListener,
  portComPoint,
  TinguinError,
  verifyStatement,
} from './index.ts';

const text = ({ data }) => Buffer.from(data).toString();
const ANYONE = { partner: () => true };

async function party(name, algorithms = ['ECDSA-P-256'], preferences = {}) {
  const cryptoMan = await unlocked();
  const keys = [];
  for (const each of algorithms)
    keys.push(
      (await cryptoMan.generatePubKeyPair(each, /RSA/.test(each) ? { bits: 2048 } : {})).secKeyInfo,
    );
  const man = createStatementMan({ cryptoMan });
  await man.init({ name, keys, preferences });
  return Object.assign(man, { keys });
}

function ports(limits) {
  const { port1, port2 } = new MessageChannel();
  const ends = [portComPoint(port1, limits), portComPoint(port2, limits)];
  onTestFinished(() => ends.forEach((end) => end.close()));
  return ends;
}

function open(a, b, [ofA, ofB] = [ANYONE, ANYONE], [one, two] = ports()) {
  return [a.openInitiatorStatementSession(one, ofA), b.openResponderStatementSession(two, ofB)];
}
const failures = async (sessions) =>
  (await Promise.allSettled(sessions)).map(({ reason }) => reason);

let a, b;
beforeEach(async () => {
  quickPasswords();
  [a, b] = [await party('A'), await party('B', ['Ed25519'])];
});

describe('negotiation', () => {
  test('proposes from the module, the keys at hand and the preferences', async () => {
    const man = await party('C', ['Ed25519', 'ECDSA-P-384'], {
      hash: ['MD5', 'SHA-512'],
      cipher: ['AES-CBC', 'legacy-DES'],
    });
    expect(await man.supportedAlgorithms(2)).toHaveLength(5);
    const proposed = await Promise.all([0, 2, 'hash', 7].map(man.proposeAlgorithms));
    expect(proposed).toEqual([[], ['Ed25519', 'ECDSA-P-384'], ['SHA-512'], ['MUTUAL', 'SIMPLE']]);
    expect(man.whichKeyExchanges().map((name) => man.int2Str(man.str2Int(name)))).toEqual([
      'MUTUAL',
      'SIMPLE',
    ]);
    expect(man.getDescr(2)).toMatch('commits');
  });

  test("gives both sides the common values, in the initiator's order", async () => {
    const [one, two] = ports();
    const results = await Promise.all([
      a.requestChoice([3, 'x', 1], one, 'order 7'),
      b.choose([1, 2, 3], two),
    ]);
    expect(results).toEqual([[3, 1], { values: [3, 1], extRef: 'order 7' }]);
  });

  test.each([
    ['hash', { hash: ['SHA-256'] }, { hash: ['SHA-512'] }],
    ['mac', { mac: ['AES-CMAC'] }, { mac: ['HMAC-SHA-256'] }],
    ['key-exchange', { 'key-exchange': ['SIMPLE'] }, { 'key-exchange': ['MUTUAL'] }],
  ])('with nothing in common for %s names it on both sides', async (service, ofA, ofB) => {
    const sessions = open(await party('A', undefined, ofA), await party('B', undefined, ofB));
    expect(await failures(sessions)).toEqual(
      Array(2).fill(withCode('no-common-algorithm', `service ${service}`)),
    );
  });

  test('leaves out a service that neither side needs', async () => {
    const options = { ...ANYONE, neededAlgs: [false, true] };
    const [session] = await Promise.all(open(a, b, [options, options]));
    await expect(session.sendEncrypted('x')).rejects.toEqual(withCode('invalid-state', /cipher/));
    expect((await session.sendAuthenticated('x')).number).toBe(1);
  });
});

test.each([
  ['SIMPLE', 'RSA-PSS', 'RSA-OAEP', 'AES-CMAC', 'SHA-384'],
  ['MUTUAL', 'ECDSA-P-384', 'HPKE-P-256', 'HMAC-SHA-512', 'SHA-512'],
])(
  '%s with %s, %s, %s and %s carries each kind of statement',
  async (exchange, signing, pk, mac, hash) => {
    const preferences = {
      'key-exchange': [exchange],
      'pk-encipher': [pk],
      'pk-decipher': [pk],
      mac: [mac],
      hash: [hash],
    };
    const [one, two] = [
      await party('A', [signing], preferences),
      await party('B', ['Ed25519'], preferences),
    ];
    const wanted = ({ keys }) => ({ partner: { keyId: keys[0].fingerprint } });
    const [ours, theirs] = await Promise.all(
      open(one, two, [{ ...wanted(two), extRef: 'ref' }, wanted(one)]),
    );
    expect(theirs).toMatchObject({
      extRef: 'ref',
      sessionId: ours.sessionId,
      partner: { name: 'A' },
      algorithms: { verify: signing, mac, hash },
    });
    await Promise.all([
      ours.sendSigned('1'),
      ours.sendAuthenticated('2'),
      ours.sendEncrypted('3'),
      ours.sendSigned('4', { encrypt: true }),
    ]);
    for (const [i, kind] of [
      'signed',
      'authenticated',
      'encrypted',
      'signed-encrypted',
    ].entries()) {
      expect(await theirs.receive()).toMatchObject({
        kind,
        number: i + 1,
        data: Uint8Array.of(49 + i),
      });
    }
    ours.close();
    await expect(ours.sendEncrypted('5')).rejects.toEqual(withCode('closed'));
    await expect(theirs.receive()).rejects.toEqual(withCode('closed'));
  },
);

test('a third party verifies a signed statement later, also with OpenSSL', async () => {
  const [ours, theirs] = await Promise.all(open(a, b));
  await theirs.sendSigned('I owe A a fish', { encrypt: true });
  const { evidence } = await ours.receive();
  ours.close();
  const { publicKey } = b.keys[0];
  const statement = await verifyStatement(evidence, publicKey);
  expect([text(statement), statement.from.name, statement.to.name, statement.number]).toEqual([
    'I owe A a fish',
    'B',
    'A',
    1,
  ]);
  const [context, data, signature] = evidence
    .split('.')
    .slice(1)
    .map((part) => Buffer.from(part, 'base64url'));
  const signed = Buffer.from(`tinguin-statements/1 statement\n${context}\n${data}`);
  expect(verify(null, signed, createPublicKey({ key: publicKey, format: 'jwk' }), signature)).toBe(
    true,
  );
  await expect(verifyStatement(evidence.replace('.SSBv', '.SSBw'), publicKey)).rejects.toEqual(
    withCode('bad-signature'),
  );
  await expect(verifyStatement(evidence, a.keys[0].publicKey)).rejects.toEqual(
    withCode('key-mismatch'),
  );
});

test('an unwanted key or reference is refused, and the other side hears of it', async () => {
  const stranger = { partner: { keyId: 'another' } };
  expect(await failures(open(a, b, [stranger, ANYONE]))).toEqual([
    withCode('key-mismatch'),
    withCode('closed'),
  ]);
  expect(await failures(open(a, b, [ANYONE, stranger]))).toEqual([
    withCode('closed'),
    withCode('key-mismatch'),
  ]);
  expect(await failures(open(a, b, [ANYONE, { ...ANYONE, extRef: 'r' }]))).toEqual([
    withCode('closed'),
    withCode('bad-message'),
  ]);
});

describe.each([
  ['SIMPLE', ['hello', 'welcome', 'key', 'confirm', 'finish']],
  ['MUTUAL', ['hello', 'welcome', 'commit', 'answer', 'reveal', 'confirm', 'finish']],
])('with %s and a relay in between', (exchange, handshake) => {
  const KINDS = ['signed', 'authenticated', 'encrypted', 'signed-encrypted'];
  const SCRIPT = [...handshake, ...KINDS, ...KINDS, 'encrypted', 'encrypted'];

  /**
   * Runs the whole script. `meddle` gets each message with its index, and what delivers it onwards or
   * back. Time passes only when both sides wait, so nothing depends on this machine's speed.
   */
  async function play(meddle) {
    const inboxes = [new Inbox({}), new Inbox({})];
    const [unread, waiting, done, accepted, carried] = [
      [0, 0],
      [false, false],
      [false, false],
      [[], []],
      [],
    ];
    const deliver = (to) => (message) => (unread[to]++, inboxes[to].put(message));
    function expireIfStuck() {
      if (![0, 1].every((i) => done[i] || (waiting[i] && unread[i] === 0))) return;
      for (const inbox of inboxes) inbox.end(new TinguinError('timeout', 'No answer.'));
    }
    const end = (i) => ({
      send: async (message) =>
        meddle(message, carried.push(message) - 1, deliver(1 - i), deliver(i)),
      async receive() {
        waiting[i] = true;
        expireIfStuck();
        const message = await inboxes[i].take();
        [waiting[i], unread[i]] = [false, unread[i] - 1];
        return message;
      },
      close() {},
    });
    async function talk(opening, i) {
      const session = await opening;
      const listen = async (count) => {
        while (count-- > 0) accepted[i].push(text(await session.receive()));
      };
      if (i === 1) await listen(4);
      await session.sendSigned(`${i}a`);
      await session.sendAuthenticated(`${i}b`);
      await session.sendEncrypted(`${i}c secret`);
      await session.sendSigned(`${i}d secret`, { encrypt: true });
      // The last statement in each direction has a receive after it, which a repeat would meet.
      if (i === 0) await listen(4);
      if (i === 1) await listen(1);
      await session.sendEncrypted(`${i}e`);
      if (i === 0) await listen(1);
      await listen(1).catch((error) => error.code === 'timeout' || Promise.reject(error));
    }
    await a.init({
      name: 'A',
      keys: a.keys,
      preferences: { 'key-exchange': [exchange, 'SIMPLE'] },
    });
    const pinned = ({ keys }) => ({ partner: { keyId: keys[0].fingerprint } });
    const sides = open(a, b, [pinned(b), pinned(a)], [end(0), end(1)]).map((opening, i) =>
      talk(opening, i).finally(() => ((done[i] = true), expireIfStuck())),
    );
    return { errors: (await failures(sides)).filter(Boolean), accepted, carried };
  }
  const HONEST = [1, 0].map((i) => [`${i}a`, `${i}b`, `${i}c secret`, `${i}d secret`, `${i}e`]);

  async function expectCaught(name, meddle, isBeforeAnyData = false) {
    const { errors, accepted } = await play(meddle);
    expect(errors.length, name).toBeGreaterThan(0);
    for (const error of errors) expect(error, name).toBeInstanceOf(TinguinError);
    expect(accepted, name).toEqual(
      HONEST.map((list, i) => list.slice(0, isBeforeAnyData ? 0 : accepted[i].length)),
    );
  }

  test('an honest relay carries the documented messages, and no secret', async () => {
    const { errors, accepted, carried } = await play((message, _, onwards) => onwards(message));
    expect([
      errors,
      accepted,
      carried.slice(0, SCRIPT.length).map((each) => each.split('.')[0]),
    ]).toEqual([[], HONEST, SCRIPT]);
    expect(
      carried
        .flatMap((each) => each.split('.'))
        .map((part) => Buffer.from(part, 'base64url'))
        .join(),
    ).not.toMatch(/\d[cd] secret/);
  });

  const flip = (message, at) =>
    message.slice(0, at) + (message[at] === 'A' ? 'B' : 'A') + message.slice(at + 1);
  const ATTACKS = {
    'changed in the middle': (message, onwards) => onwards(flip(message, message.length >> 1)),
    'changed at the end': (message, onwards) => onwards(flip(message, message.length - 1)),
    lengthened: (message, onwards) => onwards(`${message}.AAAA`),
    dropped: () => {},
    repeated: (message, onwards) => (onwards(message), onwards(message)),
    reflected: (message, _, back) => back(message),
  };

  test.each(Object.keys(ATTACKS))(
    'each message in turn, %s, ends in a coded error',
    async (attack) => {
      for (const [target, type] of SCRIPT.entries()) {
        const meddle = (message, i, onwards, back) =>
          i === target ? ATTACKS[attack](message, onwards, back) : onwards(message);
        await expectCaught(
          `${type} ${target}`,
          meddle,
          target < handshake.length && attack !== 'repeated',
        );
      }
    },
  );

  test('each message in turn, held back until after the next, or taken from another session, ends in a coded error', async () => {
    const { carried: earlier } = await play((message, _, onwards) => onwards(message));
    for (const [target, type] of SCRIPT.entries()) {
      let release;
      await expectCaught(`late ${type} ${target}`, (message, i, onwards) => {
        if (i === target) return (release = () => onwards(message));
        onwards(message);
        if (i === target + 1) release();
      });
      await expectCaught(`old ${type} ${target}`, (message, i, onwards) =>
        onwards(i === target ? earlier[i] : message),
      );
    }
  });

  test.each([0, 1])(
    'a shortened list of algorithms in message %i ends in a coded error',
    async (target) => {
      await expectCaught(
        'shortened',
        (message, i, onwards) => {
          if (i !== target) return onwards(message);
          const [type, body, ...rest] = message.split('.');
          const opening = JSON.parse(Buffer.from(body, 'base64url'));
          Object.assign(opening.offer, { 'key-exchange': ['SIMPLE'], hash: ['SHA-384'] });
          onwards(
            [type, Buffer.from(JSON.stringify(opening)).toString('base64url'), ...rest].join('.'),
          );
        },
        true,
      );
    },
  );
});

test('a port times out, and refuses what is too large', async () => {
  const [one, two] = ports({ timeoutSeconds: 0.01, maxBytes: 1024 });
  await expect(one.receive()).rejects.toEqual(withCode('timeout'));
  await expect(two.send('x'.repeat(1025))).rejects.toEqual(withCode('too-large', /1 KiB/));
});

describe('over HTTP', () => {
  function serveWith(options) {
    const [listen, ended] = [
      httpListener({ ...options, onError: (error) => ended.push(error.code) }),
      [],
    ];
    vi.stubGlobal('fetch', (url, init) =>
      listen(new Request(url, init), async (comPoint) => {
        const session = await b.openResponderStatementSession(comPoint, ANYONE);
        for (;;) await session.sendEncrypted(`${text(await session.receive())}!`);
      }),
    );
    return ended;
  }
  const connect = (options) =>
    a.openInitiatorStatementSession(httpComPoint('http://server.test', options), ANYONE);

  test('statements go both ways, and a failed send ends the session on both sides', async () => {
    const ended = serveWith({ maxSessions: 1, maxBytes: 4096 });
    const session = await connect();
    await session.sendEncrypted('Hello');
    expect(text(await session.receive())).toBe('Hello!');
    await expect(connect()).rejects.toEqual(withCode('busy'));
    await expect(session.sendEncrypted('x'.repeat(9000))).rejects.toEqual(withCode('too-large'));
    await expect(session.sendEncrypted('in its place')).rejects.toEqual(withCode('closed'));
    await vi.waitFor(() => expect(ended).toEqual(['closed']));
    (await connect()).close();
  });

  test('a half-open session expires, and makes room', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const ended = serveWith({ maxSessions: 1 });
    const line = httpComPoint('http://server.test');
    const leaving = {
      send: (message) =>
        message.startsWith('hello') ? line.send(message) : Promise.reject(new Error('gone')),
      receive: line.receive,
      close() {},
    };
    await expect(a.openInitiatorStatementSession(leaving, ANYONE)).rejects.toThrow('gone');
    await expect(connect()).rejects.toEqual(withCode('busy'));
    await vi.advanceTimersByTimeAsync(30_000);
    await vi.waitFor(() => expect(ended).toEqual(['timeout']));
    await expect(line.send('commit.AA')).rejects.toEqual(withCode('closed'));
    (await connect()).close();
  });
});
