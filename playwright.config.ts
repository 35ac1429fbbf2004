import { defineConfig } from '@playwright/test';
import { findChromium, findHeadlessShell } from './scripts/chromium.js';

/**
 * The first five run a renderer for the address bar of each window, which doubles a test's time.
 * The flag replaces Playwright's own, so the rest keep the browser as quiet as that one does.
 */
const DISABLED_FEATURES = `WebUIOmniboxPopup WebUIOmniboxAimPopup WebUIOmniboxFullPopup InitialWebUI
  PreloadTopChromeWebUI DestroyProfileOnBrowserClose HttpsUpgrades HttpsFirstBalancedModeAutoEnable
  AvoidUnnecessaryBeforeUnloadCheckSync PaintHolding MediaRouter LensOverlay OptimizationHints
  NetworkTimeServiceQuerying AimEnabled PreconnectToSearch`.split(/\s+/);

const launchOptions = {
  executablePath: await findChromium(),
  ignoreDefaultArgs: ['--disable-popup-blocking'],
  args: [
    '--screen-info={1600x1000}',
    '--disable-quic',
    '--disable-gpu',
    `--disable-features=${DISABLED_FEATURES.join()}`,
    // Any name under .test is this machine, and no other name exists.
    '--host-resolver-rules=MAP *.test 127.0.0.1, MAP *.localhost 127.0.0.1, MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ],
};

/** The tag of tests that need a whole browser: its popup blocker, its windows or its processes. */
const IN_WINDOWS = /@windows/;
/** These files test the library, the tools and TINGUIN's own screens. */
const ASIDE =
  `agent certificates doc-examples files hook keys library options placement preview receipts
  settings tour users verify-command`.split(/\s+/);
/** They and the long journeys run with the release tests, so that `npm test` stays quick. */
const SLOW = new RegExp(`@slow|[ /](${ASIDE.join('|')})\\.spec\\.ts `);
const app = { testDir: 'e2e', testIgnore: 'e2e/release/**' };
const inShell = {
  launchOptions: {
    ...launchOptions,
    executablePath: findHeadlessShell() ?? launchOptions.executablePath,
  },
};

export default defineConfig({
  projects: [
    {
      name: 'app',
      ...app,
      grepInvert: [IN_WINDOWS, SLOW],
      use: inShell,
    },
    {
      name: 'app-slow',
      ...app,
      grep: SLOW,
      grepInvert: IN_WINDOWS,
      use: inShell,
      timeout: 120_000,
    },
    { name: 'app-in-windows', ...app, grep: IN_WINDOWS },
    // These need the npm registry, Firefox, WebKitGTK or nginx, or take long.
    { name: 'release', testDir: 'e2e/release', timeout: 300_000 },
  ],
  fullyParallel: true,
  // A test often waits, as for Approve, so two cores can run three.
  workers: 3,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  forbidOnly: true,
  reporter: 'dot',
  use: {
    // Popups get the size that the client asks for.
    viewport: null,
    // Each new context would copy the whole app. The offline tests allow it.
    serviceWorkers: 'block',
    launchOptions,
  },
});
