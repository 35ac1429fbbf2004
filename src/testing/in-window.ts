// These press the window's buttons as a person would, and find them by their place and not by their
// words, so that they work in every language.

/** The part of a Playwright locator that is used here. */
interface Locator {
  /** Clicks the element. */
  click(options?: { timeout: number }): Promise<void>;
  /** Replaces the text of a field. */
  fill(text: string, options?: { timeout: number }): Promise<void>;
  /** Runs a function on the element, inside the page. */
  evaluate(work: (element: { scrollTop: number; scrollHeight: number }) => void): Promise<unknown>;
  /** Resolves with a locator for each element that matches. */
  all(): Promise<Locator[]>;
  /** Returns a locator for the first element that matches. */
  first(): Locator;
  /** Whether the element is visible now. */
  isVisible(): Promise<boolean>;
  /** Resolves with the element's visible text. */
  innerText(): Promise<string>;
}

/** A Playwright page that shows TINGUIN: the popup, or the tab that a redirect has taken there. */
export interface TinguinPage {
  /** Finds elements by a CSS selector. */
  locator(selector: string): Locator;
  /** Whether the page has been closed. */
  isClosed(): boolean;
}

export interface WindowOptions {
  /** The vault's password, which is chosen on a first visit. The default serves unless your test made the vault itself. */
  password?: string;
  /** Whether to go on when the site knows the person by another key. Without it, that is an error. */
  newKey?: boolean;
  /** In milliseconds. The default is 30,000. */
  timeout?: number;
}

const PASSWORD = 'a password for tests';
const POLL_MS = 25;

const PROMPT = '.tg-prompt';
const REQUEST = '.tg-session:not([hidden]) .tg-body:has([data-guarded])';
const IS_IDLE = `${PROMPT}:not(:has(progress))`;
const WAY = (name: string): string => `${IS_IDLE} [data-way="${name}"]`;
const PASSWORDS = `${IS_IDLE} input[type=password]`;
const GO_ON = `${IS_IDLE} .tg-foot .tg-primary`;
const PROBLEM = `:is(${IS_IDLE}, ${REQUEST}) .tg-error`;
const LEAVE = '.tg-notice > button[data-leaves]';

/**
 * A short timeout, because the element may have gone since it was seen. The next poll then goes on.
 */
const BRIEFLY = { timeout: 2000 };
const press = (page: TinguinPage, selector: string): Promise<void> =>
  page
    .locator(selector)
    .click(BRIEFLY)
    .catch(() => undefined);

/** Takes one step through a prompt of the vault's. */
async function answerPrompt(
  page: TinguinPage,
  { password = PASSWORD, newKey = false }: WindowOptions,
): Promise<void> {
  const isThere = (selector: string): Promise<boolean> =>
    page.locator(selector).first().isVisible();
  if (await isThere(WAY('password'))) return press(page, WAY('password'));
  if (await isThere(WAY('new-key'))) {
    if (!newKey)
      throw new Error(
        'The site knows this account by another key. Use a new account for each browser context, or pass newKey: true.',
      );
    return press(page, WAY('new-key'));
  }
  const fields = await page.locator(PASSWORDS).all();
  for (const field of fields) await field.fill(password, BRIEFLY).catch(() => undefined);
  if (fields.length > 0) await press(page, GO_ON);
}

async function answer(
  page: TinguinPage,
  button: 'approve' | 'decline',
  options: WindowOptions,
): Promise<void> {
  const isThere = (selector: string): Promise<boolean> =>
    page.locator(selector).first().isVisible();
  const words = (selector: string): Promise<string> => page.locator(selector).first().innerText();
  const deadline = Date.now() + (options.timeout ?? 30_000);
  let isAnswered = false as boolean;

  /** It says whether the request is over. */
  async function step(): Promise<boolean> {
    if (await isThere(PROBLEM)) throw new Error(`TINGUIN says: ${await words(PROBLEM)}`);
    if (await isThere(PROMPT)) await answerPrompt(page, options);
    else if (await isThere(LEAVE)) {
      if (!isAnswered)
        throw new Error(`TINGUIN shows no request. It says: ${await words('.tg-notice')}`);
      await press(page, LEAVE);
      return true;
    } else if (!isAnswered && (await isThere(`${REQUEST}:not(:has([aria-busy=true]))`))) {
      await page
        .locator(`${REQUEST} > .tg-content`)
        .evaluate((region) => (region.scrollTop = region.scrollHeight));
      const pressing = page
        .locator(
          `${REQUEST} .tg-foot button${button === 'approve' ? '[data-guarded]' : ':not([data-guarded])'}`,
        )
        .click();
      isAnswered = true;
      await pressing;
    } else if (isAnswered) {
      // A notice that has no button yet is about to get one, or to leave by itself.
      return !(await isThere(`${REQUEST}[data-answered], ${PROMPT}, .tg-notice`));
    }
    return false;
  }

  while (!page.isClosed()) {
    const isOver = await step().catch((error: unknown) => {
      if (isAnswered && (page.isClosed() || String(error).includes('has been closed'))) return true;
      throw error;
    });
    if (isOver) return;
    if (Date.now() > deadline)
      throw new Error(`The request did not end in time. The window shows:\n${await words('body')}`);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  if (!isAnswered) throw new Error('The TINGUIN window closed before it showed a request.');
}

/**
 * Reads the request to its end and approves it, in the real window. On a first visit it makes a vault
 * with a password, and later it unlocks that vault. Fill a form's fields before you call it.
 *
 * ```ts
 * const popup = page.waitForEvent('popup');
 * await page.getByRole('button', { name: 'Pay' }).click();
 * await approveInWindow(await popup);
 * ```
 */
export function approveInWindow(page: TinguinPage, options: WindowOptions = {}): Promise<void> {
  return answer(page, 'approve', options);
}

/** Declines the request in the real window. */
export function declineInWindow(page: TinguinPage, options: WindowOptions = {}): Promise<void> {
  return answer(page, 'decline', options);
}
