// What `openssl x509 -addtrust` and `-addreject` write after a certificate. No one signs it.
import { oidOf, parseDer } from '../../primitives/key-files/asn1.ts';
import { elementsIn, fieldsOf, TAGS, type Element } from './elements.ts';

export interface TrustSettings {
  /** The only purposes for which it is trusted, if any are named. */
  trustedFor: string[] | undefined;
  isRejected: boolean;
}

/** Trusted purposes, rejected purposes, an alias, a key identifier, and others. Each is optional. */
const FIELDS = [TAGS.sequence, TAGS.context0, TAGS.text, TAGS.octets, TAGS.context1];

export const isTrustSettings = (element: Element): boolean =>
  element.tag === TAGS.sequence && fieldsOf(element).every(({ tag }) => FIELDS.includes(tag));

export function readTrustSettings(element: Element): TrustSettings {
  function purposes(tag: number): string[] | undefined {
    const list = fieldsOf(element).find((field) => field.tag === tag);
    return list && Array.from(elementsIn(list.content), ({ whole }) => oidOf(parseDer(whole)));
  }
  return {
    trustedFor: purposes(TAGS.sequence),
    isRejected: (purposes(TAGS.context0) ?? []).length > 0,
  };
}
