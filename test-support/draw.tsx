import { act, cleanup, render, screen } from '@testing-library/react';
import { userEvent } from '@testing-library/user-event';
import { StrictMode } from 'react';
import { onTestFinished } from 'vitest';
import { createTinguinManager, Tinguin } from '../src/index.ts';

export const user = userEvent.setup({ delay: null });

/** Draws a manager under StrictMode, with one session. */
export function draw(manager = createTinguinManager()) {
  const session = manager.newSession('Test');
  render(
    <StrictMode>
      <Tinguin manager={manager} />
    </StrictMode>,
  );
  onTestFinished(cleanup);
  return { manager, session };
}

/** Shows a dialog. `answer()` is the button that was pressed so far, if any. */
export function show(dialog) {
  const { manager, session } = draw();
  let pressed;
  act(() => {
    session.addWindow(dialog);
    dialog.modally().then((label) => (pressed = label));
  });
  return { manager, session, answer: () => pressed };
}

export const click = async (role, name) => user.click(await screen.findByRole(role, { name }));
