import { expect, test } from './support/host.ts';
import { button } from './support/person.ts';

function add(page, ...windows) {
  return page.evaluate((windows) => {
    window.session ??= tinguin.TinguinManager.newSession('Test');
    for (const [title, placement, ...geometry] of windows) {
      window[title] = new tinguin.HTMLDoc(title, ...geometry);
      session.addWindow(window[title], tinguin.TinguinSession[placement]);
    }
  }, windows);
}

const frame = (page, name) => page.getByRole('dialog', { name, exact: true });
const desktop = (page) => page.getByRole('tabpanel').boundingBox();

/** A window's rectangle, from the desktop's corner. `expected` gets the desktop's size. */
async function expectAt(page, name, expected) {
  await expect(async () => {
    const [room, { x, y, width, height }] = [
      await desktop(page),
      await frame(page, name).boundingBox(),
    ];
    expect([x - room.x, y - room.y, width, height]).toEqual(
      expected(room.width, room.height).map((length) => expect.closeTo(length, 0)),
    );
  }).toPass({ timeout: 15_000 });
}

async function drag(page, from, dx, dy) {
  const { x, y, width, height } = await from.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 2 });
  await page.mouse.up();
}

test('tiles share the desktop, and follow a resize and a removal', async ({ page }) => {
  await add(page, ['A', 'AUTO_PLACE_VERT'], ['B', 'AUTO_PLACE_VERT'], ['C', 'AUTO_PLACE_VERT']);
  await expectAt(page, 'B', (w, h) => [w / 3, 0, w / 3, h]);
  await page.setViewportSize({ width: 660, height: 600 });
  await expectAt(page, 'C', (w, h) => [440, 0, w / 3, h]);
  await page.evaluate(() => session.removeWindow(A));
  await expectAt(page, 'C', (w, h) => [w / 2, 0, w / 2, h]);
  await page.setViewportSize({ width: 360, height: 600 });
  await expectAt(page, 'C', (w, h) => [0, h / 2, w, h / 2]);

  await page.setViewportSize({ width: 900, height: 700 });
  await add(page, ['D', 'AUTO_PLACE_HORIZ']);
  await expectAt(page, 'B', (w, h) => [0, 0, w, h / 3]);
  await expectAt(page, 'D', (w, h) => [0, (2 * h) / 3, w, h / 3]);
  await page.evaluate(() => session.removeAllWindows());
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('the other placements move only the new window, and stay on the desktop', async ({ page }) => {
  await add(
    page,
    ['Own', 'SELF_PLACE', 30, 40, 300, 200],
    ['Default', undefined, 30, 40, 300, 200],
    ['Centre', 'AUTO_PLACE_CENTER', 30, 40, 300, 200],
    ['Alias', 'AUTO_PLACE_CENTERED', 30, 40, 300, 200],
    ['Far', 'SELF_PLACE', 5000, -500, 300, 9000],
  );
  await expectAt(page, 'Own', () => [30, 40, 300, 200]);
  await expectAt(page, 'Default', (w, h) => [0, 0, w, h]);
  for (const name of ['Centre', 'Alias']) {
    await expectAt(page, name, (w, h) => [w / 2 - 150, h / 2 - 100, 300, 200]);
  }
  await expectAt(page, 'Far', (w, h) => [w - 300, 0, 300, h]);
});

test('the pointer moves, resizes, raises and maximises a window', async ({ page }) => {
  await add(page, ['A', 'SELF_PLACE', 30, 40, 300, 200], ['B', 'SELF_PLACE', 200, 120, 300, 200]);
  const a = frame(page, 'A');
  const onTop = async () => {
    const { x, y } = await desktop(page);
    const find = ([x, y]) => document.elementFromPoint(x, y).closest('[role=dialog]').innerText;
    return (await page.evaluate(find, [x + 250, y + 200]))[0];
  };
  expect(await onTop()).toBe('B');
  await drag(page, a.getByText('A', { exact: true }), 50, 20);
  await expectAt(page, 'A', () => [80, 60, 300, 200]);
  expect(await onTop()).toBe('A');
  await drag(page, a.locator('[data-edge=se]'), 40, 30);
  await drag(page, a.locator('[data-edge=w]'), -20, 0);
  await expectAt(page, 'A', () => [60, 60, 360, 230]);
  await button(a, 'Maximise').click();
  await expectAt(page, 'A', (w, h) => [0, 0, w, h]);
  await button(a, 'Restore size').click();
  await drag(page, a.getByText('A', { exact: true }), -70, -200);
  await expectAt(page, 'A', () => [0, 0, 360, 230]);
});

test('a finger moves a window', async ({ page, context }) => {
  await add(page, ['A', 'SELF_PLACE', 30, 40, 300, 200]);
  const { x, y } = await frame(page, 'A').boundingBox();
  const devtools = await context.newCDPSession(page);
  const touch = (type, ...touchPoints) =>
    devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x: x + 80, y: y + 18 });
  await touch('touchMove', { x: x + 130, y: y + 58 });
  await touch('touchMove', { x: x + 180, y: y + 98 });
  await touch('touchEnd');
  await expectAt(page, 'A', () => [130, 120, 300, 200]);
});

test('the keyboard moves, resizes and maximises a window', async ({ page }) => {
  await add(page, ['A', 'SELF_PLACE', 20, 40, 300, 200]);
  await frame(page, 'A').waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('Shift+Tab', 'Shift+Tab', 'ArrowLeft', 'ArrowLeft', 'ArrowDown', 'Shift+ArrowRight');
  await expectAt(page, 'A', () => [0, 56, 316, 200]);
  await press('Tab', 'Enter');
  await expectAt(page, 'A', (w, h) => [0, 0, w, h]);
});
