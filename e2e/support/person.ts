import { expect } from '@playwright/test';

export const SEED = 'qpwoeiruty zmxncbv 1029';
export const PASSWORD = 'pingüin on the ice';
export const PHRASE = 'Green teapot';

export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const field = (page, name) => page.getByLabel(name, { exact: true });
export const requestOf = (page) => page.getByRole('region', { name: 'Request' });
export const tab = (page, name) =>
  page.getByRole('tablist', { name: 'Sessions' }).getByRole('tab', { name });

/** Takes the password path of set-up, past the choice if there is one. */
export async function fillSetUp(page, password = PASSWORD) {
  await button(page, 'Use a password').or(field(page, 'Seed')).first().waitFor();
  if (await field(page, 'Seed').isHidden()) await button(page, 'Use a password').click();
  await field(page, 'Seed').fill(SEED);
  await field(page, 'Password').fill(password);
  await field(page, 'Repeat password').fill(password);
  await field(page, 'Security phrase').fill(PHRASE);
}

export async function setUp(page, password = PASSWORD) {
  await fillSetUp(page, password);
  await button(page, 'Create vault').click();
  await expect(button(page, 'Create vault')).toBeHidden();
}

export async function unlock(page, password = PASSWORD) {
  await field(page, 'Password').fill(password);
  await button(page, 'Unlock').click();
}

/** Reads to the end. Playwright then waits until the button is no longer inert. */
export async function approve(page) {
  await requestOf(page).and(page.locator(':not(:has([aria-busy=true]))')).waitFor();
  await requestOf(page).evaluate((region) => region.scrollTo(0, region.scrollHeight));
  await button(page, 'Approve').click().catch(unlessClosed);
}

export async function pickMenu(page, menu, ...items) {
  await button(page, menu).click();
  for (const item of items) await page.getByRole('menu').getByText(item, { exact: true }).click();
}

/** Clicks, and resolves with the window that opens. */
export async function popupFrom(page, name) {
  const opened = page.context().waitForEvent('page');
  await button(page, name).click();
  return opened;
}

export function unlessClosed(error) {
  if (!/has been closed/.test(error.message)) throw error;
}

/** For an act that closes the window, which Playwright may report as the act's failure. */
export async function closing(page, act) {
  await act.catch(unlessClosed);
  if (!page.isClosed()) await page.waitForEvent('close');
}

/** Opens TINGUIN directly, unlocks it, and goes to a screen of the Vault menu. */
export async function openUnlocked(page, tinguin, screen) {
  await page.goto(tinguin);
  if (screen) await pickMenu(page, 'Vault', screen);
  await button(page, 'Enter password').click();
  await unlock(page);
  await expect(button(page, 'Enter password')).toBeHidden();
  await expect(button(page, 'Unlock')).toBeHidden();
}

/** Fills fields by their labels, and presses a button. */
export async function answer(page, values, name) {
  for (const [label, value] of Object.entries(values)) await field(page, label).last().fill(value);
  await button(page, name).last().click();
}

export async function chooseFiles(page, name, files) {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    button(page, name).click(),
  ]);
  await chooser.setFiles(files);
}

/** On the Certificates screen, adds the authority that the host suggests. */
export async function addAuthority(page, { fingerprint }) {
  await button(page, 'Add an authority…').click();
  await button(page, 'Continue').click();
  await expect(page.getByText(fingerprint.slice(0, 23))).toBeVisible();
  await field(page, 'They are the same').check();
  await button(page, 'Trust it').click();
}
