import { TinguinError } from '../../protocol/errors.ts';

/** For a file that did not open. Where no password was given, the empty one has been tried. */
export function notOpenedBy(password: string | null | undefined): TinguinError {
  return password
    ? new TinguinError('wrong-password', 'That is not the password of this key file.')
    : new TinguinError('password-required', 'This key file needs its password.');
}
