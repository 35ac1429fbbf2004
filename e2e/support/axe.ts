import { expect } from '@playwright/test';
import axe from 'axe-core';

/** Checks the screen as it is now, in both themes, and that nothing sticks out sideways. */
export async function expectAccessible(page, name) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() =>
      window.axe.run({
        resultTypes: ['violations'],
        preload: false,
        rules: { 'target-size': { enabled: true } },
      }),
    );
    const found = violations.map(({ id, nodes }) => [id, ...nodes.map(({ html }) => html)]);
    expect(found, `${name}, ${colorScheme}`).toEqual([]);
  }
  const tooWide = await page.evaluate(() =>
    [document.documentElement, ...document.querySelectorAll('.tg-content, .tg-band')]
      .filter((element) => element.scrollWidth > element.clientWidth)
      .map(({ className }) => className),
  );
  expect(tooWide, name).toEqual([]);
}
