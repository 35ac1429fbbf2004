import { TinguinError } from '../protocol/errors.ts';
import { CaClient, type CaCall } from './ca-client.ts';
import type { Template } from './ca-messages.ts';
import type { Authority, CertificateStore } from './certificate-store.ts';

/** How CertificateMan asks the person. `certificateDialogs` in `tinguin/vault` gives these. */
export interface CertificatePrompts {
  showFingerprint(prompt: { caDN: string; fingerprint: string; hash: string }): Promise<boolean>;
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

/** The line to an authority, and the proof of holding a key that it has registered. */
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
