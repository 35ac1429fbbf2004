interface Selection {
  /** Wildcards, of which one must match. With none, all files do. */
  include?: readonly string[];
  exclude?: readonly string[];
  /** Modified before this time. */
  before?: Date | undefined;
  /** Modified at or after this time. */
  since?: Date | undefined;
}

function toRegExp(pattern: string): RegExp {
  const body = pattern
    .normalize()
    .replace(/^\/|\/$/g, '')
    .replace(/\*+|[?\\^$.+()[\]{}|]/g, (token) => {
      if (token.startsWith('*')) return token === '*' ? '[^/]*' : '.*';
      return token === '?' ? '[^/]' : `\\${token}`;
    });
  return new RegExp(`(^|/)${body}(/|$)`, 'isu');
}

/**
 * The entries that a selection takes. A wildcard matches a file's name, a folder above it, or a run
 * of them, in any letter case: `?` is one character, `*` any within a name, and `**` any at all.
 *
 * ```ts
 * selectFiles(entries, { include: ['*.pdf'], exclude: ['drafts'], since: new Date('2026-01-01') });
 * ```
 */
export function selectFiles<T extends { path: string; modified?: Date | undefined }>(
  entries: readonly T[],
  { include = [], exclude = [], before, since }: Selection,
): T[] {
  const [wanted, unwanted] = [include.map(toRegExp), exclude.map(toRegExp)];
  return entries.filter(({ path, modified }) => {
    const matches = (pattern: RegExp): boolean => pattern.test(path.normalize());
    if (before && !(modified && modified < before)) return false;
    if (since && !(modified && modified >= since)) return false;
    return (wanted.length === 0 || wanted.some(matches)) && !unwanted.some(matches);
  });
}
