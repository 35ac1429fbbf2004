import { createContext, type ComponentType } from 'react';
import type { HandlesProps } from './desktop/Handles.tsx';

/**
 * Components that a lone request does not need. The app loads them on demand, and the library
 * includes them from the start.
 */
export interface Parts {
  SessionBar: ComponentType;
  Handles: ComponentType<HandlesProps>;
}

export const DesktopParts = createContext<Parts>({ SessionBar: () => null, Handles: () => null });
