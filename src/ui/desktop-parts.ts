import { createContext, type ComponentType } from 'react';
import type { HandlesProps } from './desktop/Handles.tsx';

/** What a sheet does without. The app loads these on demand, and the library has them at once. */
export interface Parts {
  SessionBar: ComponentType;
  Handles: ComponentType<HandlesProps>;
}

export const DesktopParts = createContext<Parts>({ SessionBar: () => null, Handles: () => null });
