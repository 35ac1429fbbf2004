export type { Fault } from './forgeries.ts';
export { approveInWindow, declineInWindow } from './in-window.ts';
export { storeTests } from './store-tests.ts';
export { createTestPerson, type TestPerson } from './test-person.ts';
