import { isServiceCall, type ServiceCall } from '../vault/users/service-calls.ts';
import type { Vault } from '../vault/vault.ts';

/** The same services, of which each that has a bit in the authorization vector checks it first. */
export function underVector<Services extends object>(vault: Vault, services: Services): Services {
  const entries = Object.entries(services) as [string, (...args: unknown[]) => unknown][];
  const guarded = entries.map(([name, service]) => {
    if (!isServiceCall(name)) return [name, service];
    async function checked(...args: unknown[]): Promise<unknown> {
      vault.authorize(name as ServiceCall);
      return await service(...args);
    }
    return [name, checked];
  });
  return Object.fromEntries(guarded) as Services;
}
