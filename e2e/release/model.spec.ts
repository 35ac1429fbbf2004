import fc from 'fast-check';
import { payment } from '../support/site.ts';
import { expect, press, test, textOf, unlock } from '../support/sleepy-site.ts';

/** Runs in the window. It reports what the window says and sends, for its latest request. */
function report() {
  const { postMessage } = MessagePort.prototype;
  MessagePort.prototype.postMessage = function (message) {
    if (message?.type === 'result') window.tell('sent', message.value);
    postMessage.call(this, message);
  };
  new MutationObserver(() =>
    window.tell('said', document.querySelector('.tg-notice')?.textContent ?? ''),
  ).observe(document.body, { childList: true, subtree: true, characterData: true });
}

/** One page and its windows. `open` is the request that the person can see. */
class World {
  requests = [];
  isFrozen = false;
  abortsOnWaking = false;

  constructor(site) {
    this.site = site;
  }

  async ask() {
    await this.wake();
    const request = { reference: `Order ${this.requests.length};`, said: [], sent: [] };
    const isBusy = this.open !== undefined;
    const opened = this.site.nextWindow();
    if (!isBusy) await this.dropWindow();
    this.requests.push(request);
    await this.site.run(`askFor(${JSON.stringify(payment({ reference: request.reference }))})`);
    if (isBusy) request.expected = ['busy'];
    else await this.watch(await opened, request);
  }

  async watch(popup, request) {
    await popup.waitForSelector('.tg-total');
    await popup.exposeFunction('tell', (kind, text) => this.latest[kind].push(text));
    await popup.evaluate(report);
    [this.popup, this.open, this.latest] = [popup, request, request];
  }

  async end(expected, act) {
    if (!this.open) return;
    this.open.expected = [expected];
    this.open = undefined;
    await act(this.popup);
  }

  approve = () =>
    this.end('receipt', async (popup) => {
      await press(popup, 'Approve');
      await unlock(popup);
      await expect.poll(() => this.latest.sent).toHaveLength(1);
    });
  decline = () => this.end('declined', (popup) => press(popup, 'Decline'));
  close = () => this.end('closed', (popup) => popup.close());
  reload = () => this.end('closed', (popup) => popup.reload());
  expire = () =>
    this.end('expired', async (popup) => {
      await popup.evaluate((later) => (Date.now = () => later), Date.now() + 3_600_000);
      await expect.poll(() => textOf(popup)).toContain('has expired');
    });

  /** A page that is frozen aborts as it wakes, before it has read what the window sent meanwhile. */
  async abort() {
    if (!this.isFrozen)
      return this.end('aborted', () => this.site.page.evaluate('withdrawal.abort()'));
    await this.site.page.evaluate('window.abortsOnWaking = true');
    this.abortsOnWaking = true;
  }

  async freeze() {
    if (this.isFrozen || !this.open) return;
    await this.site.freeze();
    this.isFrozen = true;
  }

  async wake() {
    if (this.abortsOnWaking) [this.latest.expected, this.open] = [['aborted'], undefined];
    if (this.isFrozen) await this.site.wake();
    this.isFrozen = this.abortsOnWaking = false;
  }

  /** Once the page has its ending, the person is done with the window. */
  async dropWindow() {
    await expect.poll(() => this.site.page.evaluate('outcomes.length')).toBe(this.requests.length);
    const isSettled = () =>
      this.popup.isClosed() ||
      textOf(this.popup).then(
        (text) => text.includes('Close this window'),
        () => false,
      );
    if (!this.popup) return;
    await expect.poll(isSettled).toBe(true);
    await this.popup.close().catch(() => undefined);
  }
}

/** Runs in the site's page. */
function prepareSite() {
  window.endings = {};
  window.askFor = async (request) => {
    const withdrawal = new AbortController();
    const before = window.withdrawal;
    window.withdrawal = withdrawal;
    const ending = await requestConfirmation(tinguinUrl, request, withdrawal).catch(
      ({ code }) => code,
    );
    if (ending === 'busy') window.withdrawal = before;
    (window.endings[request.reference] ??= []).push(ending);
  };
  document.addEventListener('resume', () => {
    if (window.abortsOnWaking) window.withdrawal.abort();
    window.abortsOnWaking = false;
  });
}

const step = fc.constantFrom(
  'ask',
  'ask',
  'abort',
  'expire',
  'close',
  'reload',
  'freeze',
  'freeze',
  'wake',
  'approve',
  'approve',
  'decline',
);
const sequences = fc.sample(fc.array(step, { minLength: 5, maxLength: 9 }), {
  seed: 18,
  numRuns: 16,
});

for (const steps of [['freeze', 'approve', 'abort'], ...sequences]) {
  test(`every request ends once, and the window is truthful: ask, ${steps.join(', ')}`, async ({
    openSite,
  }) => {
    const world = new World(await openSite());
    await world.site.page.evaluate(prepareSite);
    for (const name of ['ask', ...steps, 'wake', 'decline', 'dropWindow']) await world[name]();

    const endings = await world.site.page.evaluate('endings');
    for (const { reference, expected, said, sent } of world.requests) {
      expect(endings[reference], reference).toEqual(expected[0] === 'receipt' ? sent : expected);
      const says = (words) => said.some((text) => words.test(text));
      if (says(/has your receipt/)) expect(endings[reference], reference).toEqual(sent);
      if (says(/nothing (more )?(was|is) signed/i)) expect(sent, reference).toEqual([]);
      if (sent.length > 0 && expected[0] !== 'receipt')
        expect(says(/did not take/), reference).toBe(true);
    }
  });
}
