export { makeBackup } from './make-backup.ts';
export { takeOffer, backupState, isKeyBackedUp } from './backup-state.ts';
export type { Restored } from './merge.ts';
export { reopenWithBackup } from './reopen.ts';
export { restoreBackup } from './restore-backup.ts';
