export { vaultDialogs } from './vault-dialogs.ts';
export { certificateDialogs } from '../certificates/certificate-dialogs.ts';
