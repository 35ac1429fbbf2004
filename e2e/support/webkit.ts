import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from '@playwright/test';
import { startServer } from './servers.ts';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';
const SHOWN = 'not(ancestor-or-self::*[@hidden or @inert])';

/** WebKitGTK has no headless mode, and gives the focus only under a window manager. */
async function startDesktop() {
  const screen = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', '1280x900x24', '-nolisten', 'tcp'],
    { stdio: ['ignore', 'pipe', 'ignore'] },
  );
  const env = { ...process.env, DISPLAY: `:${String(await once(screen.stdout, 'data')).trim()}` };
  return { env, programs: [spawn('openbox', [], { env, stdio: 'ignore' }), screen] };
}

/** Drives WebKitGTK's MiniBrowser by WebDriver. `home` is a folder for all that it stores. */
export async function startWebKit(home) {
  const { env, programs } = await startDesktop();
  const probe = await startServer();
  probe.stop();
  programs.unshift(
    spawn('WebKitWebDriver', [`--port=${probe.port}`], {
      env: {
        ...env,
        HOME: home,
        WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: '1',
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
        NO_AT_BRIDGE: '1',
      },
      stdio: 'ignore',
    }),
  );
  let base = probe.url;
  async function command(path, body, method = body ? 'POST' : 'GET') {
    const { value } = await (
      await fetch(base + path, { method, body: body && JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }
  await expect(() => command('/status')).toPass();
  base += `/session/${(await command('/session', { capabilities: {} })).sessionId}`;

  async function act(xpath, action, body = {}) {
    let found;
    await expect(
      async () => (found = await command('/element', { using: 'xpath', value: xpath })),
    ).toPass({ timeout: 30_000, intervals: [100] });
    return action && command(`/element/${found[ELEMENT]}/${action}`, body);
  }

  return {
    goTo: (url) => command('/url', { url }),
    run: (script, ...args) => command('/execute/sync', { script, args }),
    see: (words) => act(`//*[text()[contains(., "${words}")]][${SHOWN}]`),
    press: (name) =>
      act(
        `//*[self::button or self::label or @role="menuitem"][normalize-space()="${name}"][not(@aria-disabled="true")][${SHOWN}]`,
        'click',
      ),
    type: (label, text) => act(`//*[@id=//label[.="${label}"]/@for][${SHOWN}]`, 'value', { text }),
    windows: () => command('/window/handles'),
    switchTo: (handle) => command('/window', { handle }),
    /** WebDriver's own call for this never answers. */
    screenshot: (path) => execFileSync('import', ['-window', 'root', path], { env }),
    async stop() {
      await command('', undefined, 'DELETE').catch(() => undefined);
      for (const program of programs) program.kill();
    },
  };
}
