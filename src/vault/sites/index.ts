export { sessionSeedFor, signReceipt, type CertifiedKey, type Site } from './site-keys.ts';
export { readSeal, setSeal, type Seal } from './site-seals.ts';
export { checkMayAskUnsealed, standingOf } from './site-standing.ts';
export { forgetSite, listSites, setBlocked, switchSiteKey } from './sites.ts';
