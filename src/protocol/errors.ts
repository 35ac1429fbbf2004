/** How a site's request ends when it does not end with a receipt. */
export type RequestErrorCode =
  | 'declined'
  | 'closed'
  | 'popup-blocked'
  | 'disconnected'
  | 'expired'
  | 'aborted'
  | 'invalid-request'
  | 'too-large'
  | 'busy'
  | 'not-allowed';

/** Why a server refuses a receipt, besides `expired` and `invalid-request`. */
export type ReceiptErrorCode =
  | 'key-required'
  | 'malformed-receipt'
  | 'wrong-algorithm'
  | 'wrong-type'
  | 'bad-signature'
  | 'key-mismatch'
  | 'origin-mismatch'
  | 'issuer-mismatch'
  | 'challenge-mismatch'
  | 'amount-mismatch'
  | 'payee-mismatch'
  | 'request-mismatch';

/** Why `tinguin/server` refuses a receipt, besides those and `declined`. */
export type ConfirmationErrorCode = 'already-accepted' | 'cancelled';

/** What can go wrong with the vault and its storage. */
export type VaultErrorCode =
  | 'locked'
  | 'wrong-password'
  | 'too-soon'
  | 'first-password'
  | 'no-user'
  | 'no-vault'
  | 'vault-exists'
  | 'damaged'
  | 'newer-format'
  | 'out-of-memory'
  | 'storage-full'
  | 'storage-unavailable';

/** What can go wrong with a key, or with a file that should hold one. */
export type KeyErrorCode =
  'no-key' | 'wrong-purpose' | 'unsupported' | 'wrong-format' | 'password-required';

/** A file could not be read or written. */
export type FileErrorCode = 'unreadable' | 'unwritable';

/** Why a certificate is refused, besides `expired` and `bad-signature`, and what its CA can answer. */
export type CertificateErrorCode =
  | 'untrusted'
  | 'not-yet-valid'
  | 'not-a-ca'
  | 'path-too-long'
  | 'wrong-key-usage'
  | 'unknown-extension'
  | 'no-crl'
  | 'bad-crl'
  | 'revoked'
  | 'no-certificate'
  | 'not-found'
  | 'rejected'
  | 'unreachable';

/** How a statement session fails, besides `closed`, `too-large` and the reasons to refuse a key. */
export type StatementErrorCode = 'no-common-algorithm' | 'bad-message' | 'timeout';

/** A mistake in the calling program. */
export type UsageErrorCode = 'invalid-argument' | 'invalid-state';

export type ErrorCode =
  | RequestErrorCode
  | ReceiptErrorCode
  | ConfirmationErrorCode
  | VaultErrorCode
  | KeyErrorCode
  | FileErrorCode
  | CertificateErrorCode
  | StatementErrorCode
  | UsageErrorCode;

/** Every error of this package. `code` is stable; `message` is for people, and may change. */
export class TinguinError extends Error {
  override readonly name = 'TinguinError';
  /** With `already-accepted`, and other refusals by `tinguin/server`: the id of the request. */
  declare id?: string;

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is TinguinError {
  return error instanceof TinguinError && codes.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Guards the public calls against programs that are not type-checked. */
export function checkArgument(valid: boolean, problem: string): asserts valid {
  if (!valid) throw new TinguinError('invalid-argument', problem);
}
