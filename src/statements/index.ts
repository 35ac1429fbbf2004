export { portComPoint, type ComPoint } from './com-point.ts';
export { verifyStatement } from './evidence.ts';
export { httpComPoint } from './http-client.ts';
export { httpListener } from './http-listener.ts';
export { createSealedHandler, type SealedHandler } from './sealed-handler.ts';
export { createStatementMan, StatementMan } from './statementman.ts';
export type { Statement, StatementTransaction } from './transaction.ts';
export { TinguinError } from '../protocol/errors.ts';
export { SealedRefusal } from './sealed-refusal.ts';
