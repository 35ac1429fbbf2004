import type { FilledForm } from '../../protocol/messages.ts';
import { parseJson, parseRequest, type TinguinRequest } from '../../protocol/request.ts';
import { invalidField } from '../../protocol/schema.ts';
import { asksForSecret } from '../../protocol/views.ts';
import type { Call } from './answer-calls.ts';

export function checkNoSecret(request: TinguinRequest, reason: string): void {
  if (request.type === 'form' && asksForSecret(request.views)) {
    throw invalidField('views', `has a PasswordField, ${reason}`);
  }
}

/** The two verbs that ask for a signature. Only `fill` has a place for secrets in its answer. */
export async function answerRequest(
  { verb, body }: Call,
  ask: (request: TinguinRequest) => Promise<FilledForm>,
): Promise<FilledForm | string> {
  if (verb !== 'confirm' && verb !== 'fill') throw invalidField('verb', 'is not known');
  const request = parseRequest(parseJson(body));
  if (verb === 'fill') return ask(request);
  checkNoSecret(request, 'so ask with requestForm');
  return (await ask(request)).receipt;
}
