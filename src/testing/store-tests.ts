import type { AccountRecord, RequestRecord, Store } from '../protocol/store.ts';
import { canonicalJson } from '../protocol/receipt.ts';

function same(actual: unknown, expected: unknown, what: string): void {
  const [one, other] = [canonicalJson(actual), canonicalJson(expected)];
  if (one !== other)
    throw new Error(
      `${what}: expected ${other.slice(0, 200) || 'undefined'}, but got ${one.slice(0, 200) || 'undefined'}.`,
    );
}

const unique = (): string => crypto.randomUUID();
const accountAt = (revision: number, account: string = unique()): AccountRecord => ({
  account,
  revision,
  data: `{"revision":${revision}}`,
});
const requestUntil = (deleteAt: number | null): RequestRecord => ({
  id: unique(),
  linkHash: unique(),
  deleteAt,
  data: '{}',
});
const LATER = 4_102_444_800_123;

const TESTS: Record<string, (store: Store, other: Store) => Promise<void>> = {
  async 'what was never written is undefined'(store) {
    same(await store.getAccount(unique()), undefined, 'getAccount');
    same(await store.getRequest(unique()), undefined, 'getRequest');
    same(await store.getRequestByLink(unique()), undefined, 'getRequestByLink');
  },

  async 'a commit is read back whole, by another connection too'(store, other) {
    const account = accountAt(1, `Zoë 🐧 '"; -- ${unique()}`);
    const request = { ...requestUntil(LATER), data: JSON.stringify('é🐧\0'.repeat(500_000)) };
    same(await store.commit(account, request), true, 'commit');
    same(await other.getAccount(account.account), account, 'getAccount');
    same(await other.getRequest(request.id), request, 'getRequest');
    same(await other.getRequestByLink(request.linkHash), request, 'getRequestByLink');
  },

  async 'names that differ in case, accent or a final space are different'(store) {
    const name = unique();
    const request = { ...requestUntil(null), id: `a${name}`, linkHash: `a${name}` };
    await store.commit(accountAt(1, `a${name}`), request);
    for (const similar of [`A${name}`, `á${name}`, `a${name} `])
      same(await store.getAccount(similar), undefined, 'getAccount');
    same(await store.getRequest(`A${name}`), undefined, 'getRequest');
    same(await store.getRequestByLink(`A${name}`), undefined, 'getRequestByLink');
  },

  async 'a commit replaces its account and its request'(store) {
    const [{ account }, request] = [accountAt(1), requestUntil(LATER)];
    const changed = { ...request, deleteAt: null, data: '{"changed":true}' };
    await store.commit(accountAt(1, account), request);
    same(await store.commit(accountAt(2, account), changed), true, 'commit');
    same(await store.commit(accountAt(3, account)), true, 'commit with no request');
    same(await store.getAccount(account), accountAt(3, account), 'getAccount');
    same(await store.getRequestByLink(request.linkHash), changed, 'getRequestByLink');
  },

  async 'a commit that does not follow the stored revision writes nothing'(store) {
    const [first, request] = [accountAt(1), requestUntil(LATER)];
    await store.commit(first);
    for (const stale of [{ ...first, data: '{}' }, accountAt(3, first.account), accountAt(2)])
      same(await store.commit(stale, request), false, `commit of revision ${stale.revision}`);
    same(await store.getAccount(first.account), first, 'getAccount');
    same(await store.getRequest(request.id), undefined, 'getRequest');
  },

  async 'of many commits at once, exactly one is made'(store, other) {
    const account = unique();
    for (const revision of [1, 2]) {
      const requests = Array.from({ length: 20 }, () => requestUntil(LATER));
      const made = await Promise.all(
        requests.map((request, i) =>
          (i % 2 ? store : other).commit(accountAt(revision, account), request),
        ),
      );
      same(made.filter(Boolean).length, 1, `commits of revision ${revision}`);
      same(
        await Promise.all(requests.map(async ({ id }) => Boolean(await store.getRequest(id)))),
        made,
        'requests written',
      );
    }
  },

  async 'only requests whose time has come are deleted'(store) {
    const requests = [1000, LATER, null].map(requestUntil);
    for (const request of requests) await store.commit(accountAt(1), request);
    await store.deleteRequests(2000);
    same(
      await Promise.all(requests.map(async ({ id }) => Boolean(await store.getRequest(id)))),
      [false, true, true],
      'requests left',
    );
  },
};

/**
 * The tests that a `Store` must pass, for any test runner. Each call of `open` must connect to the
 * same database, which may hold earlier tests' records.
 *
 * ```ts
 * for (const { name, run } of storeTests(openMyStore)) test(name, run);
 * ```
 */
export function storeTests(open: () => Store | Promise<Store>): {
  name: string;
  /** Runs the test, and rejects if the store fails it. */
  run: () => Promise<void>;
}[] {
  return Object.entries(TESTS).map(([name, test]) => ({
    name,
    async run() {
      const stores = [await open(), await open()] as const;
      try {
        await test(...stores);
      } finally {
        for (const store of new Set(stores)) await store.close?.();
      }
    },
  }));
}
