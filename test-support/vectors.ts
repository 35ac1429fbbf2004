import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.env.TINGUIN_VECTORS;

/** Tests on public files are skipped where the variable is unset, and fail where a file is missing. */
export const hasNoVectors = !folder;

export const vectorPath = (...parts) => join(folder ?? '', ...parts);

export const fromHex = (text) => new Uint8Array(Buffer.from(text, 'hex'));
export const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** The cases of a NIST response file, each with the `[SECTION]` that it stands in. */
export function readCases(...parts) {
  let section;
  const cases = readFileSync(vectorPath(...parts), 'utf8')
    .split(/\r?\n\s*\n/)
    .map((block) => {
      section = /^\[(.*)\]/m.exec(block)?.[1] ?? section;
      const fields = [...block.matchAll(/^(\w+) = ?(\w*)/gm)].map((match) => match.slice(1));
      return fields.length > 0 && { section, ...Object.fromEntries(fields) };
    })
    .filter(Boolean);
  if (cases.length === 0) throw new Error(`${parts.join('/')} has no case.`);
  return cases;
}
