import { randomBytes } from 'node:crypto';
import { startServer, startSite } from '../e2e/support/servers.ts';
import { payment, visit } from '../e2e/support/site.ts';
import { startLine } from './support/line.ts';
import { alternate, median, report, reportAlone } from './support/measure.ts';
import { asking, notePaint, untilPainted, windowTest } from './support/window.ts';

windowTest('a returning person', async ({ page, context, tinguin }) => {
  const line = await startLine(tinguin);
  const site = await startSite(line.url);
  await context.addInitScript(notePaint);
  await page.goto(line.url);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await visit(page, site.url);
  const on = (isSlow) => () => ((line.isSlow = isSlow), asking(page, payment())());
  report(
    'Click until painted on a slow line, beside loopback',
    await alternate(15, on(true), on(false), 3),
    'ms',
    'at most 1.1',
  );
  site.stop();
});

/** Runs in a painted window. A fetch that began after another had ended is of a later wave. */
async function countWaves() {
  const painted = (await window.painted) - performance.timeOrigin;
  const fetches = performance
    .getEntriesByType('resource')
    .filter(({ responseEnd, name }) => responseEnd < painted && !name.endsWith('.svg'));
  const waveOf = ({ startTime }) =>
    1 + Math.max(1, ...fetches.filter(({ responseEnd }) => responseEnd <= startTime).map(waveOf));
  const bytes = [...performance.getEntriesByType('navigation'), ...fetches].reduce(
    (sum, { transferSize }) => sum + transferSize,
    0,
  );
  return { waves: Math.max(...fetches.map(waveOf)), bytes };
}

for (const way of ['popup', 'redirect']) {
  windowTest(`a first visit by ${way}`, async ({ browser, tinguin }) => {
    const visits = [];
    const bare = await startServer((request, response) => {
      const isPage = request.url === '/blank.html';
      response.setHeader('Content-Type', isPage ? 'text/html' : 'text/javascript');
      response.end(
        isPage
          ? '<!doctype html><link rel="icon" href="data:,"><script src="/bytes.js"></script><body>'
          : `//${randomBytes(visits.at(-1).bytes >> 1).toString('hex')}`,
      );
    });
    const [line, bareLine] = [await startLine(tinguin), await startLine(bare.url)];
    const site = await startSite(line.url);
    bareLine.isSlow = true;

    const inNewProfile = (action, argument) => async () => {
      const context = await browser.newContext({ viewport: null, serviceWorkers: 'block' });
      await context.addInitScript(notePaint);
      const page = await context.newPage();
      line.isSlow = false;
      await visit(page, site.url);
      line.isSlow = true;
      const look = async (window) => {
        if (typeof argument !== 'string') visits.push(await window.evaluate(countWaves));
      };
      const time = await (way === 'popup' ? untilPainted : untilArrived)(
        page,
        action,
        argument,
        look,
      );
      await context.close();
      return time;
    };
    const [ours, peer] = {
      popup: [
        (request) => requestConfirmation(tinguinUrl, request),
        async (url) => void open(url, '_blank', 'popup,width=440,height=680'),
      ],
      redirect: [
        (request) => void redirectForConfirmation(tinguinUrl, request),
        (url) => location.assign(url),
      ],
    }[way];
    report(
      `A first visit by ${way}, beside a page of as many bytes`,
      await alternate(
        7,
        inNewProfile(ours, payment()),
        inNewProfile(peer, `${bareLine.url}/blank.html`),
      ),
      'ms',
      'at most 1.3',
    );
    reportAlone('Waves of fetches', median(visits.map(({ waves }) => waves)), 'waves', 'at most 2');
    for (const server of [site, bare]) server.stop();
  });
}

async function untilArrived(page, action, argument, look) {
  const began = await page.evaluate(
    `(() => { const began = now(); (${action})(${JSON.stringify(argument)}); return began })()`,
  );
  await page.waitForURL(/localhost/, { waitUntil: 'commit' });
  const time = (await page.evaluate(() => window.painted)) - began;
  await look(page);
  return time;
}
