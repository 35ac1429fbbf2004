// Kinds of record that other folders own, and that a backup must count.

/** A secret key for files. */
export const FILE_KEY_RECORDS = 'file-key/';
