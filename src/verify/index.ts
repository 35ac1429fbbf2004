export { createRequest } from './create-request.ts';
export { verifyReceipt, type Expectation, type VerifiedReceipt } from './verify-receipt.ts';
export { TinguinError } from '../protocol/errors.ts';
export type { Payment } from '../protocol/payment/payment.ts';
export {
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
  type Subject,
} from '../protocol/receipt.ts';
export type { RequestContent, TinguinRequest } from '../protocol/request.ts';
export type { Answers, ViewSpec } from '../protocol/views.ts';
