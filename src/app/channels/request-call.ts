import type { FilledForm } from '../../protocol/messages.ts';
import { parseJson, parseRequest, type TinguinRequest } from '../../protocol/request.ts';
import { invalidField } from '../../protocol/schema.ts';
import { asksForSecret } from '../../protocol/views.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import { confirm } from '../confirm/confirm.ts';
import type { Ending } from '../confirm/confirmation.ts';
import type { App } from '../context/app.ts';
import type { Call } from './call.ts';

export function checkNoSecret(request: TinguinRequest, reason: string): void {
  if (request.type === 'form' && asksForSecret(request.views)) {
    throw invalidField('views', `has a PasswordField, ${reason}`);
  }
}

/** The two verbs that ask for a signature. Only `fill` has a place for secrets in its answer. */
export async function confirmCall(
  app: App,
  origin: string,
  { verb, body, signal }: Call,
  within?: TinguinSession,
): Promise<Ending<FilledForm | string>> {
  if (verb !== 'confirm' && verb !== 'fill') throw invalidField('verb', 'is not known');
  const request = parseRequest(parseJson(body));
  if (verb === 'confirm') checkNoSecret(request, 'so ask with requestForm');
  const ending = await confirm(app, { origin, request, via: 'popup', signal }, within);
  return ending.type === 'signed' && verb === 'confirm'
    ? { ...ending, value: ending.value.receipt }
    : ending;
}
