// All that the Vault class needs once there are keys to handle. It is loaded in one piece.
export { createKeyring } from './create-keyring.ts';
export { openKeyring, withRecords } from './keyring.ts';
export { logIn } from './log-in.ts';
export { openMasterKey, unwrapMasterKey } from './master-key.ts';
export { openWithPasskey } from './passkey-key.ts';
