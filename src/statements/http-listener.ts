import * as v from 'valibot';
import { readAll } from '../primitives/data.ts';
import { systemRandom } from '../primitives/random.ts';
import { toBase64url } from '../protocol/bytes.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import { MAX_STATEMENT_BYTES } from '../protocol/limits.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';
import { Inbox, type ComLimits, type ComPoint } from './com-point.ts';
import { ENVELOPE_BYTES } from './http-client.ts';

export interface ListenerOptions extends ComLimits {
  /** Half-open and open ones together. 1,000 by default. */
  maxSessions?: number | undefined;
  /** Hears what ends a session. By default, errors that are not this package's go to the console. */
  onError?: ((error: unknown) => void) | undefined;
}

/** `serve` runs for a request that opens a session, and the session lasts until it returns. */
type Listener<End = ComPoint> = (
  request: Request,
  serve: (comPoint: End) => Promise<unknown>,
) => Promise<Response>;

const bodySchema = v.object({ id: v.optional(v.string()), message: v.optional(v.string()) });
const STATUSES = { 'bad-message': 400, closed: 410, 'too-large': 413, busy: 503 };

const respond = (body: object, status = 200): Response =>
  new Response(JSON.stringify(body), {
    status,
    headers: { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' },
  });
const refuse = (code: keyof typeof STATUSES): Response => respond({ code }, STATUSES[code]);

/** The server's end of one session. What it sends waits until it listens again, or closes. */
class HttpEnd implements ComPoint {
  isOpen = true;
  /** What the last response says outside the session's messages. */
  ending: object | undefined;
  readonly #inbox: Inbox;
  readonly #outbox: string[] = [];
  #onTurn: (() => void) | undefined;
  /** Whether the last message that was delivered has been taken. */
  #isRead = true;

  constructor(limits: ComLimits) {
    this.#inbox = new Inbox(limits);
  }

  get isBusy(): boolean {
    return this.#onTurn !== undefined;
  }

  /** Hands over a message, and resolves with the server's, once it is the client's turn. */
  async deliver(message: string): Promise<string[]> {
    await new Promise<void>((resolve) => {
      this.#onTurn = resolve;
      this.#inbox.put(message);
      this.#isRead = false;
    });
    this.#onTurn = undefined;
    return this.#outbox.splice(0);
  }

  send(message: string): Promise<void> {
    return new Promise((resolve) => {
      this.#inbox.checkOpen();
      this.#outbox.push(message);
      resolve();
    });
  }

  async receive(limits?: ComLimits): Promise<string> {
    if (this.#isRead) this.#onTurn?.();
    const message = await this.#inbox.take(limits);
    this.#isRead = true;
    return message;
  }

  close(): void {
    this.isOpen = false;
    this.#inbox.end();
    this.#onTurn?.();
  }
}

function reportForeign(error: unknown): void {
  if (!(error instanceof TinguinError)) console.error(error);
}

/**
 * The server's side of `httpComPoint`, for any framework that has Requests and Responses. Sessions
 * live in this process's memory, and end when a `receive` times out.
 *
 * ```ts
 * const listen = httpListener();
 * app.post('/statements', (context) => listen(context.req.raw, async (comPoint) => { … }));
 * ```
 */
export function httpListener(options: ListenerOptions = {}): Listener {
  return listenWith(options, {});
}

/** The same, with `more` in each response. `serve` may leave an `ending` for whoever carries the messages. */
export function listenWith(
  { maxSessions = 1000, onError = reportForeign, ...limits }: ListenerOptions,
  more: object,
): Listener<HttpEnd> {
  const sessions = new Map<string, HttpEnd>();

  function open(serve: Parameters<Listener<HttpEnd>>[1]): string {
    const [id, end] = [toBase64url(systemRandom(24)), new HttpEnd(limits)];
    sessions.set(id, end);
    void Promise.resolve(end)
      .then(serve)
      .catch(onError)
      .finally(() => {
        sessions.delete(id);
        end.close();
      });
    return id;
  }

  return async (request, serve) => {
    let body;
    try {
      const bytes = await readAll(
        request.body ?? '',
        (limits.maxBytes ?? MAX_STATEMENT_BYTES) + ENVELOPE_BYTES,
      );
      body = v.parse(bodySchema, parseOrUndefined(new TextDecoder().decode(bytes)));
    } catch (error) {
      return refuse(hasCode(error, 'too-large') ? 'too-large' : 'bad-message');
    }
    const { message } = body;
    if (body.id === undefined && message === undefined) return refuse('bad-message');
    if (body.id === undefined && sessions.size >= maxSessions) return refuse('busy');
    const id = body.id ?? open(serve);
    const end = sessions.get(id);
    if (!end?.isOpen) return refuse('closed');
    if (end.isBusy) return refuse('bad-message');
    if (message === undefined) end.close();
    const messages = message === undefined ? [] : await end.deliver(message);
    return respond({
      id,
      messages,
      isOpen: end.isOpen,
      ...more,
      ...(end.ending && { ending: end.ending }),
    });
  };
}
