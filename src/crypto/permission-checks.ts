import { isServiceCall, type ServiceCall } from '../vault/users/service-calls.ts';
import type { Vault } from '../vault/vault.ts';

/**
 * Wraps each service that is listed in `SERVICE_CALLS`, so that it checks the user's permission
 * first.
 */
export function withPermissionChecks<Services extends object>(
  vault: Vault,
  services: Services,
): Services {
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
