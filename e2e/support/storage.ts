/** Every record in a TINGUIN page's IndexedDB, by id. */
export function readRecords(page) {
  return page.evaluate(async () => {
    const result = (request) =>
      new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open('tinguin'));
    const store = database.transaction('records').objectStore('records');
    const [ids, values] = await Promise.all([result(store.getAllKeys()), result(store.getAll())]);
    database.close();
    return Object.fromEntries(ids.map((id, i) => [id, values[i]]));
  });
}

async function goBlank(page, tinguin) {
  const blank = { contentType: 'text/html', body: '<link rel="icon" href="data:,">' };
  await page.route(`${tinguin}/blank`, (route) => route.fulfill(blank));
  await page.goto(`${tinguin}/blank`);
  await page.unroute(`${tinguin}/blank`);
}

/** Runs in a page of TINGUIN's origin. */
export async function putRecords(json) {
  const opening = indexedDB.open('tinguin');
  opening.onupgradeneeded = () => opening.result.createObjectStore('records');
  await new Promise((resolve) => (opening.onsuccess = resolve));
  const transaction = opening.result.transaction('records', 'readwrite');
  const store = transaction.objectStore('records');
  store.clear();
  for (const [id, text] of Object.entries(JSON.parse(json))) store.put(text, id);
  await new Promise((resolve) => (transaction.oncomplete = resolve));
}

/** Replaces all records. It leaves `page` at an address of TINGUIN's that runs no app. */
export async function writeRecords(page, tinguin, records) {
  await goBlank(page, tinguin);
  await page.evaluate(putRecords, JSON.stringify(records));
}

/** Runs `work` in a second tab, at an address of TINGUIN's that runs no app. */
async function inBlankTab(context, tinguin, work) {
  const tab = await context.newPage();
  await goBlank(tab, tinguin);
  const result = await work(tab);
  await tab.close();
  return result;
}

export const storedIn = (context, tinguin) => inBlankTab(context, tinguin, readRecords);

/** Deletes all that TINGUIN has stored, as Safari does, or as if this were another device. */
export async function clearStorage(page, tinguin) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Storage.clearDataForOrigin', { origin: tinguin, storageTypes: 'all' });
}
