export { FIRST_USER } from '../records/header.ts';
export {
  RECEIPT_CALLS,
  SERVICE_CALLS,
  type AuthorizationVector,
  type ServiceCall,
} from './service-calls.ts';
export { recordKindsOf, userServices } from './user-services.ts';
