export { requestConfirmation } from './request-confirmation.ts';
export { TinguinError } from '../protocol/errors.ts';
export type { TinguinRequest } from '../protocol/request.ts';
