const KiB = 1024;
const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;

/** A request, as UTF-8 JSON. */
export const MAX_REQUEST_BYTES = 2 * MiB;
export const MAX_REDIRECT_BYTES = 32 * KiB;
export const MAX_PAYMENT_ITEMS = 2000;
export const MAX_FORM_VIEWS = 500;
/** Of all the choices in one form together. */
export const MAX_FORM_OPTIONS = 5000;
export const MAX_SPACE_PIXELS = 100;
/** A name, label or reference. */
export const MAX_LINE_CHARACTERS = 10_000;
export const MAX_AMOUNT_DIGITS = 30;
export const MAX_UNIT_CHARACTERS = 40;
export const MAX_HTML_BYTES = 2 * MiB;
export const PAGE_TIMEOUT_SECONDS = 15;
export const MAX_HTML_DEPTH = 128;
/**
 * All the `<style>` elements of one document together. A document's styles are not read if it
 * exceeds this limit or one of the next two.
 */
export const MAX_CSS_BYTES = 512 * KiB;
export const MAX_SELECTOR_CHARACTERS = 8 * KiB;
/** A step is about one selector tried on one element. */
export const MAX_STYLE_STEPS = 5_000_000;
/** All the images of one document together, once decoded. */
export const MAX_IMAGE_PIXELS = 32_000_000;
export const MAX_GROUP_DEPTH = 16;
export const MAX_BACKGROUND_BYTES = 25 * MiB;
export const MAX_SITE_SESSIONS = 32;
export const MAX_SESSION_WINDOWS = 32;
export const MAX_MESSAGES_PER_SECOND = 200;
export const MAX_OPEN_CALLS = 2000;
export const MAX_STATUS_CHARACTERS = 1000;
/** Room for the receipt of the largest request, in UTF-16. */
export const MAX_RECEIPT_FILE_BYTES = 64 * MiB;

export const MAX_KEY_FILE_BYTES = 5 * MiB;
export const MAX_BACKUP_BYTES = 256 * MiB;
/** The input of an operation that WebCrypto cannot stream. Hashing has no such limit. */
export const MAX_MESSAGE_BYTES = 256 * MiB;
export const MAX_NAME_CHARACTERS = 100;
/** The keys that one request may list. */
export const MAX_ACCOUNT_KEYS = 20;
/**
 * Each Forget raises a site's counter. It is capped because another device finds the site's key by
 * trying every value.
 */
export const MAX_SITE_COUNTER = 31;
export const MAX_AUTHORITIES = 50;
export const MAX_CHAIN_CERTIFICATES = 10;
/** One message of a statement session. It has room for the receipt of the largest request. */
export const MAX_STATEMENT_BYTES = 16 * MiB;
export const MAX_HANDSHAKE_BYTES = 64 * KiB;
export const MAX_USERS = 100;

/** How long a call waits for a database that is busy or silent. */
export const DATABASE_TIMEOUT_SECONDS = 10;
export const MAX_ACCOUNT_CHARACTERS = 255;
/** The unanswered requests that one account may have at a site's server. */
export const MAX_OPEN_REQUESTS = 100;
/** How long after its expiry a request that was not accepted is still kept. */
export const UNANSWERED_DAYS = 30;
export const LINK_CALLS_PER_MINUTE = 60;
/**
 * The body of a POST to a link may be as large as `LINK_BODY_BYTES`, plus ten times the request's
 * size, plus `LINK_FIELD_BYTES` for each form field.
 */
export const LINK_BODY_BYTES = 64 * KiB;
export const LINK_FIELD_BYTES = 128 * KiB;
export const MAX_WELL_KNOWN_BYTES = 8 * KiB;
export const WELL_KNOWN_TIMEOUT_SECONDS = 5;

/** What a compressed file or save set may grow to, unless the person allows more. */
export const DEFAULT_EXPANSION_BYTES = 2 * GiB;
/** Results that cannot be streamed to a folder. */
export const MAX_DOWNLOAD_BYTES = 512 * MiB;
export const MAX_AGE_HEADER_BYTES = 1 * MiB;
export const MAX_RECIPIENTS = 100;
export const MIN_KEY_PHRASE_CHARACTERS = 16;

export const MIN_SEED_CHARACTERS = 16;
export const MIN_PASSWORD_CHARACTERS = 8;
export const MAX_PHRASE_CHARACTERS = 40;

/** A number of bytes as the limits are documented. */
export function formatBytes(bytes: number): string {
  if (bytes % GiB === 0) return `${bytes / GiB} GiB`;
  return bytes % MiB === 0 ? `${bytes / MiB} MiB` : `${Math.ceil(bytes / KiB)} KiB`;
}
