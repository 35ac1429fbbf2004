/** Where a site lists the keys with which its server seals requests. */
export const WELL_KNOWN_PATH = '/.well-known/tinguin.json';

export interface WellKnownFile {
  v: 1;
  /** Each key's fingerprint, as the sealed handler gives it. */
  keys: readonly string[];
}
