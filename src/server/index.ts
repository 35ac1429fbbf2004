export type { Accepted } from './accept.ts';
export {
  createConfirmations,
  type Confirmations,
  type ConfirmationsOptions,
} from './confirmations.ts';
export type { AccountKey, Confirmation } from './records.ts';
export type { Asked } from './requests.ts';
export { TinguinError } from '../protocol/errors.ts';
export type { RequestContent, TinguinRequest } from '../protocol/request.ts';
export type { AccountRecord, RequestRecord, Store } from '../protocol/store.ts';
export { SealedRefusal } from '../statements/sealed-refusal.ts';
