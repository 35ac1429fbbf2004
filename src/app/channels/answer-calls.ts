import * as v from 'valibot';
import { unlessAborted } from '../../protocol/abort.ts';
import { hasCode, TinguinError, type RequestErrorCode } from '../../protocol/errors.ts';
import { MAX_MESSAGES_PER_SECOND, MAX_OPEN_CALLS } from '../../protocol/limits.ts';
import type { WindowMessage } from '../../protocol/messages.ts';
import { invalidField } from '../../protocol/schema.ts';

export interface Call {
  verb: string;
  session?: number | undefined;
  /** JSON text, not read yet. */
  body: string;
  /** Aborts when the site cancels the call, or leaves. */
  signal: AbortSignal;
  /** Aborts when the site leaves, even after the call has ended. */
  left: AbortSignal;
  /** Has the page post a body to its server, one at a time. Null if it could not. */
  relay: (body: string) => Promise<string | null>;
}

export interface CallHandlers {
  perform(call: Call): Promise<unknown>;
  /** The site is about to cancel a call, or to leave. */
  onWithdraw(): void;
  onEnd(): void;
}

const id = v.pipe(v.number(), v.safeInteger());
const messageSchema = v.variant('type', [
  v.object({
    type: v.literal('call'),
    id,
    verb: v.string(),
    session: v.optional(id),
    body: v.string(),
  }),
  v.object({ type: v.literal('cancel'), id }),
  v.object({ type: v.literal('relayed'), id, body: v.nullable(v.string()) }),
  v.object({ type: v.literal('bye') }),
]);

const SITE_CODES: RequestErrorCode[] = [
  ...(['declined', 'closed', 'expired', 'aborted'] as const),
  ...(['invalid-request', 'too-large', 'busy', 'not-allowed'] as const),
];

/** A site hears of its own request, and never of the vault's affairs. */
export function errorForSite(error: unknown): { code: RequestErrorCode; message: string } {
  return hasCode(error, ...SITE_CODES)
    ? { code: error.code as RequestErrorCode, message: error.message }
    : { code: 'closed', message: 'TINGUIN could not go on with this request.' };
}

/** Progress is drawn once a frame however often it comes. The others end what a counted call began. */
const UNCOUNTED = ['progress', 'keep', 'release'];

/** A `cancel` can cross the result on its way. The site then never learns what it was given. */
const UNDONE_BY_CANCEL = ['open', 'acquire'];

function overLimit(limit: string): TinguinError {
  return new TinguinError('busy', `The site is over the limit of ${limit}.`);
}

/** Counts calls, and says whether this one is within the limit for its second. */
function rateLimit(): () => boolean {
  let since = -Infinity;
  let count = 0;
  return () => {
    if (performance.now() - since >= 1000) [since, count] = [performance.now(), 0];
    return ++count <= MAX_MESSAGES_PER_SECOND;
  };
}

/** The window's end of the port. Whatever arrives, each call with an id is answered exactly once. */
export function answerCalls(port: MessagePort, handlers: CallHandlers): { end(): void } {
  const open = new Map<number, AbortController>();
  const undoable = new Map<number, AbortController>();
  const relays = new Map<number, (body: string | null) => void>();
  const leaving = new AbortController();
  const isWithinRate = rateLimit();
  const send = (message: WindowMessage): void => port.postMessage(message);
  const refuse = (id: number, error: unknown): void =>
    send({ type: 'error', id, ...errorForSite(error) });

  function start(
    id: number,
    { verb, session, body }: Omit<Call, 'signal' | 'left' | 'relay'>,
  ): void {
    if (open.has(id)) return refuse(id, invalidField('id', 'is in use'));
    if (!UNCOUNTED.includes(verb) && !isWithinRate()) {
      return refuse(id, overLimit(`${MAX_MESSAGES_PER_SECOND} messages a second`));
    }
    if (open.size >= MAX_OPEN_CALLS) return refuse(id, overLimit(`${MAX_OPEN_CALLS} open calls`));
    const stop = new AbortController();
    open.set(id, stop);
    undoable.delete(id);
    if (UNDONE_BY_CANCEL.includes(verb)) undoable.set(id, stop);
    if (undoable.size > MAX_OPEN_CALLS) undoable.delete(undoable.keys().next().value ?? id);
    const relay: Call['relay'] = (text) =>
      new Promise((resolve) => {
        if (open.get(id) !== stop) return;
        relays.set(id, resolve);
        send({ type: 'relay', id, body: text });
      });
    const call = { verb, session, body, signal: stop.signal, left: leaving.signal, relay };
    void unlessAborted(stop.signal, handlers.perform(call))
      .then(
        (value) => send({ type: 'result', id, value }),
        (error: unknown) => refuse(id, error),
      )
      .finally(() => {
        open.delete(id);
        relays.delete(id);
      });
  }

  function cancel(id: number): void {
    if (open.has(id)) handlers.onWithdraw();
    (open.get(id) ?? undoable.get(id))?.abort();
  }

  function end(): void {
    if (!port.onmessage) return;
    port.onmessage = null;
    send({ type: 'bye' });
    port.close();
    handlers.onWithdraw();
    for (const call of open.values()) call.abort(new TinguinError('closed', 'The site has left.'));
    leaving.abort();
    handlers.onEnd();
  }

  port.onmessage = ({ data }: MessageEvent<unknown>) => {
    if (v.is(messageSchema, data)) {
      if (data.type === 'call') start(data.id, data);
      else if (data.type === 'cancel') cancel(data.id);
      else if (data.type === 'relayed') relays.get(data.id)?.(data.body);
      else end();
    } else if (v.is(v.object({ id }), data)) {
      refuse(data.id, invalidField('the message', 'is not a call'));
    }
  };
  return { end };
}
