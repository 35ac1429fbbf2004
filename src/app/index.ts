export { vaultDialogs } from './prompts/vault-dialogs.ts';
export { certificateDialogs } from './prompts/certificate-dialogs.ts';
