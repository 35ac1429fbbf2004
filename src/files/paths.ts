/** Without `./`, and without doubled or trailing slashes. */
export function tidyPath(path: string): string {
  const parts = path.split('/').filter((part) => part !== '' && part !== '.');
  return (path.startsWith('/') ? '/' : '') + parts.join('/');
}

/** On any system, so Windows's separator and drives count too. */
export function leavesFolder(path: string): boolean {
  return /^([/\\]|[a-z]:([/\\]|$))/i.test(path) || path.split(/[/\\]/).includes('..');
}

export function splitPath(path: string): { folders: string[]; name: string } {
  const folders = path.split('/');
  return { name: folders.pop() ?? '', folders };
}

/** `a.txt`, then `a (2).txt`, and so on. */
export function numbered(name: string, count: number): string {
  return count < 2 ? name : name.replace(/^.[^.]*/su, `$& (${count})`);
}
