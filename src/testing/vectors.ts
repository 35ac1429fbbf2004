import { join } from 'node:path';

const folder = process.env.TINGUIN_VECTORS;

/** Tests on public files are skipped where the variable is unset, and fail where a file is missing. */
export const hasNoVectors = !folder;

export const vectorPath = (...parts) => join(folder ?? '', ...parts);
