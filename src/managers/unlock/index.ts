export { vaultDialogs } from './vault-dialogs.ts';
