export { decryptFile, type DecryptOptions } from './decrypt-file.ts';
export { encryptFile, type EncryptOptions } from './encrypt-file.ts';
export { FileKeys, type FileKeyInfo } from './file-keys.ts';
export { generateIdentity } from './identities.ts';
export { createSaveSet, listSaveSet, readSaveSet, type SaveSetEntry } from './save-set.ts';
export { selectFiles } from './select-files.ts';
export { TinguinError } from '../protocol/errors.ts';
