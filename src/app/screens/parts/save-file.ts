/** Long enough for a browser that asks where to save before it reads the file. */
const KEEP_URL_MS = 10 * 60_000;

/** A name that every system takes, whatever text it was made from. */
function safeFileName(name: string): string {
  return name.replace(/[\p{C}\\/:*?"<>|]+/gu, '_').replace(/^[. ]+/, '') || 'file';
}

/** Hands a file to the browser's downloads. */
export function saveFile(name: string, content: BlobPart, type = 'application/octet-stream'): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement('a'), { href, download: safeFileName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
