export { holdsListedKey, signAsGuest } from './guest.ts';
export {
  sessionSeedFor,
  signReceipt,
  type CertifiedKey,
  type UnsignedClaims,
} from './sign-receipt.ts';
export type { Consent, Obstacle } from './site-keys.ts';
export type { KeyRef } from './site-record.ts';
export { readSeal, setSeal, type Seal } from './site-seals.ts';
export { checkMayAskUnsealed, standingOf } from './site-standing.ts';
export {
  deleteDamagedSites,
  forgetSite,
  isOwnSiteKey,
  listSites,
  setBlocked,
  switchSiteKey,
  type SiteInfo,
} from './sites.ts';
export { prepareSigning } from './prepare-signing.ts';
