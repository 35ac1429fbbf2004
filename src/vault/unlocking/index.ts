export type { Passkey } from '../records/header.ts';
export { initVault, type VaultPrompts } from './init.ts';
export { addPasskey, removePasskey, unlockWithPasskey, type PasskeyAnswer } from './passkeys.ts';
export {
  passwordProblem,
  phraseProblem,
  samePassword,
  seedProblem,
  type VaultSetUp,
} from './set-up.ts';
export { changeMark, changePassword, resetVault, setIdleMinutes } from './settings.ts';
