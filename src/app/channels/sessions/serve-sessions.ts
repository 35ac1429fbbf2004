import { anySignal } from '../../../protocol/abort.ts';
import { TinguinError } from '../../../protocol/errors.ts';
import { parseJson } from '../../../protocol/request.ts';
import { fields, line, parseInput } from '../../../protocol/schema.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { admit, newSiteSession } from '../../confirm/admit.ts';
import type { App } from '../../context/app.ts';
import type { Call, CallEnding } from '../call.ts';
import { SiteSession } from './site-session.ts';

const openSchema = fields({ name: line });

/** A page's calls can name only the sessions in this map, which it opened itself. */
export function serveSessions(app: App, origin: string): (call: Call) => Promise<CallEnding> {
  const sessions = new Map<number, SiteSession>();
  let lastId = 0;

  async function open({ body, signal, left }: Call): Promise<number> {
    const { name } = parseInput(openSchema, parseJson(body));
    const session = newSiteSession(app, visibleLine(name), origin);
    const end = (): void => app.manager.endSession(session);
    for (const ending of [left, signal])
      ending.addEventListener('abort', end, { signal: session.signal });
    try {
      await admit(app, session, origin, anySignal(signal, session.signal));
      anySignal(signal, session.signal).throwIfAborted();
    } catch (error) {
      end();
      throw error;
    }
    const id = ++lastId;
    sessions.set(id, new SiteSession(app, session, origin));
    session.signal.addEventListener('abort', () => sessions.delete(id));
    return id;
  }

  return async (call) => {
    call.signal.throwIfAborted();
    if (call.session === undefined) return { type: 'performed', value: await open(call) };
    const session = sessions.get(call.session);
    if (!session) throw new TinguinError('closed', 'The session has ended.');
    return session.perform(call);
  };
}
