// Makes the README's picture from a real first payment in the sample shop. It needs ImageMagick.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findChromium } from './chromium.js';
import { root, run } from './run.js';

const servers = spawn(process.execPath, ['scripts/start.js'], {
  cwd: root,
  stdio: ['ignore', 'pipe', 'inherit'],
}).on('exit', (status) => process.exit(status ?? 1));
process.on('exit', () => servers.kill());
let output = '';
while (!output.includes('The shop')) output += await once(servers.stdout, 'data');

const executablePath = await findChromium();
const browser = await chromium.launch(executablePath ? { executablePath } : {});
const context = await browser.newContext({
  viewport: { width: 380, height: 600 },
  deviceScaleFactor: 1.5,
});
const folder = mkdtempSync(join(tmpdir(), 'tinguin-'));
/** @type {string[]} */
const frames = [];

/**
 * Takes a picture in which the target is outlined, as the next thing to look at.
 *
 * @param {import('@playwright/test').Locator} target
 */
async function picture(target) {
  await target.evaluate((element) => {
    element.scrollIntoView({ block: 'center' });
    Object.assign(element.style, { outline: '3px solid orange', outlineOffset: '3px' });
  });
  const path = join(folder, `${frames.length}.png`);
  await target.page().screenshot({ path });
  await target.evaluate((element) => (element.style.outline = ''));
  frames.push(path);
}

/**
 * @param {import('@playwright/test').Page} page
 * @param {string} name
 */
async function press(page, name) {
  const button = page.getByRole('button', { name, exact: true, disabled: false });
  await picture(button);
  await button.click();
}

const shop = await context.newPage();
await shop.goto(/The shop\s+(\S+)/.exec(output)?.[1] ?? '');
const [popup] = await Promise.all([shop.waitForEvent('popup'), press(shop, 'Pay')]);
await popup.setViewportSize({ width: 380, height: 600 });
const devtools = await context.newCDPSession(popup);
await devtools.send('WebAuthn.enable');
await devtools.send('WebAuthn.addVirtualAuthenticator', {
  options: {
    protocol: 'ctap2',
    ctap2Version: 'ctap2_1',
    transport: 'internal',
    hasResidentKey: true,
    hasUserVerification: true,
    isUserVerified: true,
    hasPrf: true,
    defaultBackupEligibility: true,
    defaultBackupState: true,
  },
});
await press(popup, 'Approve');
await press(popup, 'Create a passkey');
await picture(popup.locator('.tg-notice .tg-mark'));
await picture(shop.getByRole('heading', { name: /is paid/ }));
await browser.close();

run('convert', ['-delay', '220', ...frames, '-layers', 'optimize', 'docs/first-payment.gif']);
rmSync(folder, { recursive: true });
servers.kill();
