export { openSession, type SiteSession } from './open-session.ts';
export { redirectForConfirmation, takeRedirectResult } from './redirect.ts';
export { requestConfirmation, requestForm, requestSealed } from './request-confirmation.ts';
export type { SiteWindow } from './site-window.ts';
export { TinguinError } from '../protocol/errors.ts';
export type { TinguinRequest } from '../protocol/request.ts';
export type { ViewSpec } from '../protocol/views.ts';
export type { WindowSpec } from '../protocol/windows.ts';
