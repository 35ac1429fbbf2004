import * as v from 'valibot';
import { abortError } from '../../../protocol/abort.ts';
import { TinguinError } from '../../../protocol/errors.ts';
import { MAX_MESSAGES_PER_SECOND, MAX_OPEN_CALLS } from '../../../protocol/limits.ts';
import type { PageMessage, Verb, WindowMessage } from '../../../protocol/messages.ts';
import { invalidField } from '../../../protocol/schema.ts';
import { errorForSite, unsigned, type Call, type CallEnding, type Delivery } from '../call.ts';
import { type Page } from './opener.ts';

export interface OpenCall extends Call {
  id: number;
  /** Tells the page, unless it has cancelled the call or left meanwhile. */
  end: (ending: CallEnding) => Promise<Delivery>;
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
  v.object({ type: v.literal('taken'), call: id }),
  v.object({ type: v.literal('again') }),
  v.object({ type: v.literal('bye') }),
]);

/**
 * Verbs that the rate limit ignores. `progress` is drawn at most once a frame anyway, and `keep`
 * and `release` only follow an `open` or `acquire` that was counted.
 */
const UNCOUNTED = ['progress', 'keep', 'release'];

/**
 * Verbs that a late `cancel` undoes. The page may cancel while the result is on its way, and then
 * never learns that it has a session or the lock.
 */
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
export class PageConnection {
  readonly #open = new Map<number, AbortController>();
  readonly #undoable = new Map<number, AbortController>();
  readonly #relays = new Map<number, (body: string | null) => void>();
  /** Receipts that were sent, and of which the page has said nothing yet. */
  readonly #sent = new Map<number, (delivery: Delivery) => void>();
  readonly #leaving = new AbortController();
  readonly #isWithinRate = rateLimit();
  readonly #unread: OpenCall[] = [];
  #wakeReader: (() => void) | undefined;

  constructor(
    private readonly page: Page,
    private readonly onAgain: () => void,
  ) {
    page.port.onmessage = ({ data }: MessageEvent<unknown>) => this.#hear(data);
    if (page.firstMessage !== undefined) this.#hear(page.firstMessage);
  }

  /** The page's calls, in their order, until the line is closed. */
  async *calls(): AsyncGenerator<OpenCall> {
    while (!this.#leaving.signal.aborted) {
      const call = this.#unread.shift();
      if (call) yield call;
      else await new Promise<void>((resolve) => (this.#wakeReader = resolve));
    }
  }

  /**
   * Stops listening without telling the page, so that a newer version of the window can take over
   * the port. Returns the call's original message, or undefined if the call was cancelled, belongs
   * to a session or is not the page's only one.
   */
  passOn({ id, verb, session, body, signal }: OpenCall): PageMessage | undefined {
    if (signal.aborted || session !== undefined || this.#open.size > 1 || this.#sent.size > 0)
      return undefined;
    this.page.port.onmessage = null;
    this.#leaving.abort();
    this.#wakeReader?.();
    return { type: 'call', id, verb: verb as Verb, body };
  }

  close(): void {
    if (this.#leaving.signal.aborted) return;
    this.page.port.onmessage = null;
    this.#send({ type: 'bye' });
    this.page.port.close();
    for (const call of this.#open.values())
      call.abort(new TinguinError('closed', 'The site has left.'));
    for (const id of this.#sent.keys()) this.#settle(id, 'unknown');
    this.#leaving.abort();
    this.#wakeReader?.();
  }

  #send(message: WindowMessage): void {
    this.page.port.postMessage(message);
  }

  #refuse(id: number, error: unknown): void {
    this.#send({ type: 'error', id, ...errorForSite(error) });
  }

  #settle(id: number, delivery: Delivery): void {
    this.#sent.get(id)?.(this.page.confirms ? delivery : 'unknown');
    this.#sent.delete(id);
  }

  /**
   * Messages arrive in order, so a `cancel` or `bye` before `taken` means that the page did not
   * take the receipt.
   */
  #hear(data: unknown): void {
    if (!v.is(messageSchema, data)) {
      if (v.is(v.object({ id }), data))
        this.#refuse(data.id, invalidField('the message', 'is not a call'));
      return;
    }
    switch (data.type) {
      case 'call':
        return this.#admit(data.id, data);
      case 'cancel':
        this.#settle(data.id, 'not-taken');
        return (this.#open.get(data.id) ?? this.#undoable.get(data.id))?.abort();
      case 'taken':
        return this.#settle(data.call, 'taken');
      case 'relayed':
        return this.#relays.get(data.id)?.(data.body);
      case 'again':
        return this.onAgain();
      case 'bye':
        for (const id of this.#sent.keys()) this.#settle(id, 'not-taken');
        return this.close();
    }
  }

  #admit(id: number, { verb, session, body }: Pick<Call, 'verb' | 'session' | 'body'>): void {
    if (this.#open.has(id)) return this.#refuse(id, invalidField('id', 'is in use'));
    if (!UNCOUNTED.includes(verb) && !this.#isWithinRate()) {
      return this.#refuse(id, overLimit(`${MAX_MESSAGES_PER_SECOND} messages a second`));
    }
    if (this.#open.size >= MAX_OPEN_CALLS)
      return this.#refuse(id, overLimit(`${MAX_OPEN_CALLS} open calls`));

    const stop = new AbortController();
    const { signal } = stop;
    this.#open.set(id, stop);
    const undoable = this.#undoable;
    undoable.delete(id);
    if (UNDONE_BY_CANCEL.includes(verb)) undoable.set(id, stop);
    if (undoable.size > MAX_OPEN_CALLS) undoable.delete(undoable.keys().next().value ?? id);

    const isOpen = (): boolean => this.#open.get(id) === stop;
    const end: OpenCall['end'] = async (ending) => {
      if (!isOpen()) return 'not-taken';
      this.#open.delete(id);
      this.#relays.delete(id);
      if ('value' in ending) this.#send({ type: 'result', id, value: ending.value });
      else this.#refuse(id, ending.error);
      return ending.type === 'signed'
        ? new Promise((resolve) => this.#sent.set(id, resolve))
        : 'unknown';
    };
    const relay: Call['relay'] = (text, isLast) =>
      new Promise((resolve) => {
        if (!isOpen()) return;
        this.#relays.set(id, resolve);
        this.#send({ type: 'relay', id, body: text, isLast });
      });
    signal.addEventListener('abort', () => void end(unsigned(abortError(signal))));
    this.#unread.push({ id, verb, session, body, signal, left: this.#leaving.signal, relay, end });
    this.#wakeReader?.();
  }
}
