import type { ComponentType } from 'react';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';

/** Draws the inside of a window. It is handed in, so that the app can load most kinds on demand. */
export type Body = ComponentType<{ window: InternalWindow }>;
