import { TinguinError, type ErrorCode } from '../../protocol/errors.ts';
import type { Parsed } from '../x509/certificate.ts';

export function refusal(code: ErrorCode, { info }: Parsed, problem: string): TinguinError {
  return new TinguinError(code, `The certificate of “${info.userDN}” ${problem}.`);
}
