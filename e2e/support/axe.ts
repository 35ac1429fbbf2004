import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';

const AXE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');
/** The themes differ only in their colours, so the second needs only the rules on those. */
const RULES = {
  dark: { rules: { 'target-size': { enabled: true } } },
  light: { runOnly: ['color-contrast', 'link-in-text-block'] },
};

/** Checks the screen as it is now, in both themes, and that nothing sticks out sideways. */
export async function expectAccessible(page, name) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(AXE);
  for (const [colorScheme, rules] of Object.entries(RULES)) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(
      (rules) => window.axe.run({ resultTypes: ['violations'], preload: false, ...rules }),
      rules,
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
