export { useConfirmation, type ConfirmationHook } from './use-confirmation.ts';
