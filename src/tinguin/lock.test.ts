import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createTinguinManager } from './manager.ts';
import { YesNoHTML } from './windows/html-dialogs.ts';

const settle = () => new Promise((resolve) => setImmediate(resolve));
const withCode = (code) => expect.objectContaining({ code });
const lockOf = (session) => session.store.getState().lock;

function setUp(...names) {
  const manager = createTinguinManager();
  return [manager, ...names.map((name) => manager.newSession(name))];
}

test('the holder may acquire again, and releases once for each time', async () => {
  const [, a, b] = setUp('A', 'B');
  await a.acquire();
  const waiting = b.acquire();
  await a.acquire();
  a.release();
  expect([lockOf(a), lockOf(b)]).toEqual(['held', 'waiting']);
  a.release();
  await waiting;
  expect([lockOf(a), lockOf(b)]).toEqual(['none', 'held']);
  expect(() => a.release()).toThrow(withCode('invalid-state'));
});

test('withLock releases on a throw', async () => {
  const [, a] = setUp('A');
  await expect(a.withLock(() => Promise.reject(new Error('oops')))).rejects.toThrow('oops');
  expect(lockOf(a)).toBe('none');
});

test('a signal, bare or in options, takes a waiter out of the line', async () => {
  const [, a, b] = setUp('A', 'B');
  await a.acquire();
  const stop = new AbortController();
  const calls = [b.acquire(stop.signal), b.acquire({ signal: stop.signal })];
  stop.abort();
  for (const call of calls) await expect(call).rejects.toEqual(withCode('aborted'));
  expect(lockOf(b)).toBe('none');
});

test('ending a session rejects its acquire and modally with closed', async () => {
  const [manager, a, b] = setUp('A', 'B');
  await a.acquire();
  const question = new YesNoHTML('?');
  b.addWindow(question);
  const calls = [b.acquire(), question.modally()];
  manager.endSession(b);
  for (const call of [...calls, b.acquire()])
    await expect(call).rejects.toEqual(withCode('closed'));
});

test('the holder gets the front, but not over a prompt or from a person who types', async () => {
  const [manager, a, b] = setUp('A', 'B');
  const front = () => manager.store.getState().front;
  const prompt = manager.newPrompt(undefined);
  manager.front.noteTyping();
  await b.acquire();
  manager.endSession(prompt);
  expect(front()).toBe(a);
  manager.front.stopTyping();
  expect(front()).toBe(b);

  b.release();
  const second = manager.newPrompt(undefined);
  await a.acquire();
  expect(front()).toBe(b);
  manager.endSession(second);
  expect(front()).toBe(a);
});

test('a site cannot pull back a person who switched away from it', async () => {
  const [manager, own] = setUp('Own');
  const site = manager.newSiteSession('Order', 'https://shop.example');
  await site.acquire();
  manager.front.choose(own);
  site.release();
  await manager.newSiteSession('Again', 'https://shop.example').acquire();
  expect(manager.store.getState().front).toBe(own);
});

test('over random operations, grants are first come first served and none is lost', async () => {
  const verbs = fc.constantFrom('acquire', 'acquire', 'release', 'release', 'abort', 'end');
  const script = fc.array(fc.tuple(verbs, fc.nat(3)), { maxLength: 60, size: 'max' });

  const property = fc.asyncProperty(script, async (steps) => {
    const [manager, ...sessions] = setUp('0', '1', '2', '3');
    // All that this test knows, it learns from the promises.
    const holds = new Map();
    let waiting = [];
    let line = [];

    for (const [verb, i] of steps) {
      const session = sessions[i];
      if (verb === 'acquire') {
        const call = { session, stop: new AbortController() };
        waiting.push(call);
        if (!line.includes(session)) line.push(session);
        session
          .acquire(call.stop.signal)
          .then(
            () => holds.set(session, (holds.get(session) ?? 0) + 1),
            ({ code }) => expect(code).toBe(call.stop.signal.aborted ? 'aborted' : 'closed'),
          )
          .then(() => (waiting = waiting.filter((each) => each !== call)));
      } else if (verb === 'abort') {
        waiting.find((call) => call.session === session)?.stop.abort();
      } else if (verb === 'end') {
        manager.endSession(session);
        holds.delete(session);
        sessions[i] = manager.newSession('New');
      } else if (holds.has(session)) {
        session.release();
        if (holds.get(session) > 1) holds.set(session, holds.get(session) - 1);
        else holds.delete(session);
      } else {
        expect(() => session.release()).toThrow(withCode('invalid-state'));
      }
      await settle();

      line = line.filter((each) => holds.has(each) || waiting.some((c) => c.session === each));
      expect([...holds.keys()].map(({ id }) => id)).toEqual(line.slice(0, 1).map(({ id }) => id));
      expect(waiting.some((call) => holds.has(call.session))).toBe(false);
    }
    sessions.forEach(manager.endSession);
    await settle();
    expect(waiting).toEqual([]);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});
