import { TinguinError } from '../protocol/errors.ts';
import { CaClient, type CaCall } from './ca-client.ts';
import type { Template } from './ca-messages.ts';
import type { Authority, CertificateStore } from './certificate-store.ts';

/** How CertificateMan asks the person. `certificateDialogs` in `tinguin/vault` gives these. */
export interface CertificatePrompts {
  /** Shows an authority's fingerprint, and resolves with whether the person accepts it. */
  showFingerprint(prompt: { caDN: string; fingerprint: string; hash: string }): Promise<boolean>;
  /** Shows a registration form, and resolves with the answers by field name. */
  fillOutTemplate(template: Template): Promise<Record<string, string>>;
}

/** What CertificateMan's services share. */
export interface Parts {
  store: CertificateStore;
  timeoutSeconds: number | undefined;
  prompts?: CertificatePrompts | undefined;
}

export function clientOf({ timeoutSeconds }: Parts, authority: Authority | undefined): CaClient {
  if (authority?.url) return new CaClient(authority.url, timeoutSeconds);
  throw new TinguinError('untrusted', 'Add the authority by its address first.');
}

/** Returns a client for an authority, and a signer that proves we hold the registered key. */
export async function asHolder(
  parts: Parts,
  authority: Authority | undefined,
  keyId: string,
): Promise<[CaClient, Required<CaCall>['holder']]> {
  const client = clientOf(parts, authority);
  return [
    client,
    { signer: await parts.store.signer(keyId), caFingerprint: authority?.fingerprint ?? '' },
  ];
}
