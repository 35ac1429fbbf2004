import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { unlocked } from '../../../../test-support/vaults.ts';
import { createMemoryArchive } from '../../../archive/memory.ts';
import frozen from '../../../vault/fixtures/receipts-v1.json';
import { readKeptRequest } from '../../../vault/receipts/index.ts';
import { listSites, standingOf } from '../../../vault/sites/index.ts';
import { verifyReceipt } from '../../../verify/index.ts';
import { toCsv } from './csv.ts';
import { loadEntries, search } from './entries.ts';

const open = async (changes = {}) =>
  (await unlocked(createMemoryArchive({ ...frozen.records, ...changes }))).vault;
const vault = await open();
const { items: entries } = await loadEntries(vault);

test('stored receipts, sites and blocks of version 1 open whole', async () => {
  expect(entries.map(({ title }) => title)).toEqual(['Café terms', 'Atlas']);
  for (const { id, receipt, claims } of entries) {
    const request = await readKeptRequest(vault, id);
    await verifyReceipt(receipt, { request, origin: claims.aud, key: 'first-use', at: 0 });
  }
  expect((await listSites(vault)).items).toMatchObject([
    { origin: 'https://cafe.example', fingerprint: entries[0].claims.sub },
    { origin: 'https://shop.example', isKnown: true },
    { origin: 'https://spam.example', isBlocked: true },
  ]);
});

test('known and blocked sites are told while the keys are locked', async () => {
  const locked = await open();
  locked.lock();
  const standings = ['shop', 'spam', 'other'].map((name) =>
    standingOf(locked, `https://${name}.example`),
  );
  expect(await Promise.all(standings)).toEqual(['known', 'blocked', 'new']);
});

test('a damaged receipt is reported, and the rest open', async () => {
  const id = Object.keys(frozen.records).find((id) => id.endsWith(`receipt/${entries[0].id}`));
  const { items, damaged } = await loadEntries(await open({ [id]: '{"v":1,"sealed":"AQ"}' }));
  expect([items.map(({ title }) => title), damaged]).toEqual([
    ['Atlas'],
    [`receipt/${entries[0].id}`],
  ]);
});

test.each([
  [{ text: 'CAFE  au' }, ['Café terms']],
  [{ text: 'shop.example' }, ['Atlas']],
  [{ text: '.*' }, []],
  [{ site: 'https://shop.example' }, ['Atlas']],
  [{ from: '2026-05-01' }, ['Café terms']],
  [{ from: '2026-03-01', to: '2026-03-31' }, ['Atlas']],
])('a search for %j finds %j', (query, titles) => {
  const found = search(entries, { text: '', site: '', from: '', to: '', ...query });
  expect(found.map(({ title }) => title)).toEqual(titles);
});

test('in CSV, each cell stays text', () => {
  const titles = ['=1+1', ' @SUM(A1)', '-2', '007', '1/2', 'a,"b"\nc'];
  const rows = parse(toCsv(titles.map((title) => ({ ...entries[0], title }))), {
    bom: true,
    columns: true,
  });
  expect(rows.map((row) => row.Title)).toEqual([
    ...titles.slice(0, -1).map((title) => `'${title}`),
    titles.at(-1),
  ]);
  expect(rows[0]['Words shown']).toBe(entries[0].claims.shown);
});
