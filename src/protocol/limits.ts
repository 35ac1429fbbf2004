const KiB = 1024;
const MiB = 1024 * KiB;

/** A request, as UTF-8 JSON. */
export const MAX_REQUEST_BYTES = 2 * MiB;
export const MAX_PAYMENT_ITEMS = 2000;
/** A name, label or reference. */
export const MAX_LINE_CHARACTERS = 10_000;
export const MAX_AMOUNT_DIGITS = 30;
export const MAX_HTML_BYTES = 2 * MiB;
export const PAGE_TIMEOUT_SECONDS = 15;
export const MAX_HTML_DEPTH = 128;
/** All the images of one document together, once decoded. */
export const MAX_IMAGE_PIXELS = 32_000_000;
export const MAX_GROUP_DEPTH = 16;
export const MAX_BACKGROUND_BYTES = 25 * MiB;
export const MAX_SITE_SESSIONS = 32;
export const MAX_MESSAGES_PER_SECOND = 200;

export const MIN_SEED_CHARACTERS = 16;
export const MIN_PASSWORD_CHARACTERS = 8;
export const MAX_PHRASE_CHARACTERS = 40;

/** A number of bytes as the limits are documented. */
export function formatBytes(bytes: number): string {
  return bytes % MiB === 0 ? `${bytes / MiB} MiB` : `${Math.ceil(bytes / KiB)} KiB`;
}
