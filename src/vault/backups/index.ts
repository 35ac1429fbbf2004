export { backupState, isKeyBackedUp, makeBackup } from './make-backup.ts';
export type { Restored } from './merge.ts';
export { reopenWithBackup } from './reopen.ts';
export { restoreBackup } from './restore-backup.ts';
