import * as v from 'valibot';
import { readAll } from '../primitives/data.ts';
import { unlessAborted } from '../protocol/abort.ts';
import { TinguinError } from '../protocol/errors.ts';
import { MAX_STATEMENT_BYTES } from '../protocol/limits.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';
import {
  checkSize,
  DEFAULT_TIMEOUT_SECONDS,
  Inbox,
  timedOut,
  type ComLimits,
  type ComPoint,
} from './com-point.ts';

/** Posts one body, and resolves with the response's. */
type Post = (body: string, signal: AbortSignal) => Promise<string>;

/** Room for the JSON around a message. */
export const ENVELOPE_BYTES = 1024;

const answerSchema = v.union([
  v.object({
    id: v.pipe(v.string(), v.maxLength(64)),
    messages: v.array(v.string()),
    isOpen: v.boolean(),
  }),
  v.object({ code: v.picklist(['busy', 'closed', 'too-large', 'bad-message']) }),
]);

const REFUSALS = {
  busy: 'The server has too many sessions open. Try again later.',
  closed: 'The server has ended this session, or it has expired.',
  'too-large': "A message is over the server's limit.",
  'bad-message': 'The server could not read a message.',
};

/** The client's end of `httpListener`, over anything that can post. Each answer brings what the server has sent. */
export function postingComPoint(post: Post, limits: ComLimits = {}): ComPoint {
  const { timeoutSeconds = DEFAULT_TIMEOUT_SECONDS } = limits;
  const inbox = new Inbox(limits);
  let id: string | undefined;

  async function exchange(body: object): Promise<v.InferOutput<typeof answerSchema>> {
    const stop = new AbortController();
    const timer = setTimeout(
      () => stop.abort(timedOut(timeoutSeconds)),
      Math.min(timeoutSeconds * 1000, 2 ** 31 - 1),
    );
    try {
      const answer = parseOrUndefined(
        await unlessAborted(stop.signal, post(JSON.stringify(body), stop.signal)),
      );
      if (v.is(answerSchema, answer)) return answer;
      throw new TinguinError(
        'bad-message',
        "The server's answer is not that of a statement session.",
      );
    } catch (cause) {
      throw cause instanceof TinguinError
        ? cause
        : new TinguinError('unreachable', 'The server cannot be reached.', { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  return {
    async send(message) {
      inbox.checkOpen();
      checkSize(message, limits.maxBytes);
      const answer = await exchange({ id, message });
      if ('code' in answer) throw new TinguinError(answer.code, REFUSALS[answer.code]);
      for (const each of answer.messages) inbox.put(each);
      id = answer.isOpen ? answer.id : undefined;
      if (!answer.isOpen) inbox.end();
    },
    receive: (once) => inbox.take(once),
    close() {
      inbox.end();
      // The server would otherwise keep the session until it expires.
      if (id !== undefined) exchange({ id }).catch(() => undefined);
      id = undefined;
    },
  };
}

/** A ComPoint to an `httpListener` at `url`. `init` goes to `fetch`, for headers and credentials. */
export function httpComPoint(
  url: string | URL,
  { init, ...limits }: ComLimits & { init?: RequestInit } = {},
): ComPoint {
  return postingComPoint(async (body, signal) => {
    const headers = new Headers(init?.headers);
    headers.set('Content-Type', 'application/json');
    const response = await fetch(url, { ...init, method: 'POST', headers, body, signal });
    return new TextDecoder().decode(
      await readAll(response.body ?? '', (limits.maxBytes ?? MAX_STATEMENT_BYTES) + ENVELOPE_BYTES),
    );
  }, limits);
}
