// @vitest-environment jsdom
import { act, cleanup, render, screen, waitFor } from '@testing-library/react';
import { Profiler } from 'react';
import { expect, onTestFinished, test, vi } from 'vitest';
import { click, draw, user } from '../../test-support/draw.tsx';
import { vaultDialogs } from '../app/index.ts';
import { createCryptoMan, createMemoryArchive } from '../crypto/index.ts';
import { createTinguinManager, ProgressBar, Tinguin, YesNoHTML } from '../index.ts';

const selectedTab = () => screen.getByRole('tab', { selected: true }).textContent;

test('a session has a button and a menu item, and shows what it waits for', async () => {
  const { manager, session } = draw();
  await act(async () => {
    await session.acquire();
    void manager.newSession('Queued').acquire();
    const question = new YesNoHTML('Sure?');
    manager.newSession('Asking').addWindow(question);
    void question.modally();
  });
  expect(screen.getAllByRole('tab').map(({ title }) => title)).toEqual([
    'Test',
    'Queued waits for its turn',
    'Asking waits for your answer',
  ]);
  expect(screen.queryByText('Sure?')).toBeNull();
  await click('button', 'Sessions');
  await click('menuitem', 'Asking');
  expect([selectedTab(), screen.getByRole('dialog').textContent]).toEqual([
    'Asking',
    expect.stringContaining('Sure?'),
  ]);
});

test('an added menu runs a nested action, by keyboard', async () => {
  const { manager } = draw();
  const action = vi.fn();
  act(() => {
    const menu = manager.addMenu('Orders');
    menu.addItem('Cannot', action).setEnabled(false);
    menu.addSeparator();
    menu.addItem('Recent').addItem('Atlas', action);
  });
  await click('button', 'Orders');
  await screen.findByRole('menu');
  await user.keyboard('{Enter}{ArrowDown}{ArrowRight}{Enter}');
  expect(action).toHaveBeenCalledOnce();
  expect(document.activeElement.textContent).toBe('Orders');
});

test('status text is set and added to', () => {
  const { manager } = draw();
  act(() => {
    manager.setStatusText('Sending…');
    manager.addStatusText(' <done>');
  });
  expect(screen.getByText('Sending… <done>').parentElement.role).toBe('status');
});

test('100,000 updates of a ProgressBar cost one render', async () => {
  const frames = [];
  vi.stubGlobal('requestAnimationFrame', (callback) => frames.push(callback));
  const manager = createTinguinManager();
  const progress = new ProgressBar('Work');
  manager.newSession('Test').addWindow(progress);
  const onRender = vi.fn();
  render(
    <Profiler id="all" onRender={onRender}>
      <Tinguin manager={manager} />
    </Profiler>,
  );
  onTestFinished(cleanup);
  act(() => frames.pop()());
  expect(screen.getByRole('progressbar').hasAttribute('value')).toBe(false);

  onRender.mockClear();
  progress.setNumberOfActions(200_000);
  for (let i = 0; i < 100; i++) {
    act(() => Array.from({ length: 1000 }, () => progress.incNumberOfActions()) && undefined);
  }
  expect([frames.length, onRender.mock.calls.length]).toEqual([1, 0]);
  act(() => frames.pop()());
  expect([screen.getByRole('progressbar').value, onRender.mock.calls.length]).toEqual([50, 1]);
});

test("a ProgressBar's Cancel aborts its signal", async () => {
  const progress = new ProgressBar('Work');
  const signal = progress.enableCancel();
  const { session } = draw();
  act(() => session.addWindow(progress));
  await click('button', 'Cancel');
  expect(signal.reason.code).toBe('aborted');
});

test("the vault's prompt, raised while a session holds the lock, does not deadlock", async () => {
  const { manager, session } = draw();
  const cryptoMan = createCryptoMan({ archive: createMemoryArchive() });
  const asked = session
    .withLock(() => cryptoMan.init({ prompts: vaultDialogs(manager) }))
    .catch(({ code }) => code);
  await screen.findByLabelText('Seed');
  await click('button', 'Cancel');
  expect(await asked).toBe('declined');
  await waitFor(() => expect(screen.queryByRole('dialog')).toBeNull());
});
