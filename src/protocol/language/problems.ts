import { messageOf, TinguinError, type ErrorCode } from '../errors.ts';
import { inEnglish, type Values } from './translator.ts';
import { language, msg, t } from './words.ts';

const wordings = new WeakMap<object, [message: string, values: Values]>();

/** An error that a person may read. Its `message` is English, for programmers, and `explain` gives their language. */
export function problem(
  code: ErrorCode,
  message: string,
  values: Values = {},
  options?: ErrorOptions,
): TinguinError {
  const error = new TinguinError(code, inEnglish(message, values), options);
  wordings.set(error, [message, values]);
  return error;
}

/** For errors whose details are meant for a programmer. */
const BY_CODE: Partial<Record<ErrorCode, string>> = {
  'invalid-request': msg('The request is not valid.'),
  'too-large': msg('It is too large.'),
  'not-allowed': msg('This is not allowed.'),
  unreachable: msg('The server cannot be reached.'),
  timeout: msg('The server did not answer in time.'),
  'bad-message': msg('A message was damaged on its way.'),
  untrusted: msg('The key or certificate is not one that you trust.'),
  revoked: msg('The certificate has been revoked.'),
  expired: msg('It has expired.'),
  damaged: msg('The data is damaged.'),
  'wrong-format': msg('This is not the right kind of file.'),
  'malformed-receipt': msg('This is not a whole receipt.'),
  'bad-signature': msg('The signature is not valid.'),
};

/** An error in the person's language. */
export function explain(error: unknown): string {
  const wording = wordings.get(Object(error) as object);
  if (wording) return t(...wording);
  if (language() === 'en') return messageOf(error);
  return t((error instanceof TinguinError && BY_CODE[error.code]) || msg('Something went wrong.'));
}
