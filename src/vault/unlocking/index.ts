export type { Passkey } from '../records/header.ts';
export { PRF_INPUT } from '../roots/derive.ts';
export { CALM_COLOURS, deriveMark } from '../roots/derive-mark.ts';
export { initVault, type VaultPrompts } from './init.ts';
export type { PasskeyAnswer } from './passkey-key.ts';
export { createWithPasskey, unlockWithPasskey } from './passkeys.ts';
export {
  passwordProblem,
  phraseProblem,
  samePassword,
  seedProblem,
  type VaultSetUp,
} from './set-up.ts';
export { changeMark, resetVault, setIdleMinutes } from './settings.ts';
export {
  addPasskey,
  changePassword,
  listWays,
  removePasskey,
  removePassword,
  retireAllRoots,
  type PasskeyInfo,
} from './ways.ts';
