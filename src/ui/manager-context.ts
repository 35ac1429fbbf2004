import { createContext, use } from 'react';
import { useStore } from 'zustand';
import { TinguinManager } from '../tinguin/manager.ts';
import type { ManagerState } from '../tinguin/manager-state.ts';
import type { OptionValues } from '../tinguin/option-values.ts';

export const ManagerContext = createContext(TinguinManager);

export function useManager(): TinguinManager {
  return use(ManagerContext);
}

export function useManagerState<T>(select: (state: ManagerState) => T): T {
  return useStore(useManager().store, select);
}

export function useOption<Name extends keyof OptionValues>(name: Name): OptionValues[Name] {
  return useStore(useManager().options.store, ({ values }) => values[name]);
}
