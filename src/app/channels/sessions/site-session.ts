import * as v from 'valibot';
import { hasCode, TinguinError } from '../../../protocol/errors.ts';
import { t } from '../../../protocol/language/words.ts';
import { MAX_SESSION_WINDOWS, MAX_STATUS_CHARACTERS } from '../../../protocol/limits.ts';
import type { SessionVerb } from '../../../protocol/messages.ts';
import { PLACEMENTS } from '../../../protocol/placements.ts';
import { parseJson } from '../../../protocol/request.ts';
import {
  count,
  fields,
  flag,
  invalidField,
  oneOf,
  parseInput,
  shortText,
} from '../../../protocol/schema.ts';
import { visibleText } from '../../../protocol/text/visible-text.ts';
import { asksForSecret } from '../../../protocol/views.ts';
import { parseWindow, type WindowSpec } from '../../../protocol/windows.ts';
import type { TinguinSession } from '../../../tinguin/session.ts';
import { checkMayAskUnsealed } from '../../../vault/sites/index.ts';
import type { App } from '../../context/app.ts';
import type { Call, CallEnding } from '../call.ts';
import { confirmCall } from '../request-call.ts';
import { SiteWindow } from './site-window.ts';

const BODIES = {
  status: fields({ text: shortText, append: v.optional(flag) }),
  add: fields({
    window: v.unknown(),
    placement: v.optional(oneOf([...PLACEMENTS, 'AUTO_PLACE_CENTERED'])),
  }),
  update: fields({ window: count, changes: v.looseObject({}, 'must be an object') }),
  answer: fields({ window: count }),
  remove: fields({ window: v.optional(count) }),
};

const hasSecret = (spec: WindowSpec): boolean =>
  spec.type === 'FreeDialog' && asksForSecret(spec.views);

/** What a site can do in one session of its own. */
export class SiteSession {
  readonly #windows = new Map<number, SiteWindow>();
  #lastId = 0;
  /**
   * How often the site has acquired the session lock. Counting stops it from releasing the hold
   * that a request for a signature takes.
   */
  #holds = 0;
  /** The open request's call. Once it is withdrawn, a new request may start at once. */
  #asking: Call | undefined;

  constructor(
    private readonly app: App,
    private readonly session: TinguinSession,
    private readonly origin: string,
  ) {}

  async perform(call: Call): Promise<CallEnding> {
    const { verb, signal } = call;
    const read = <T>(schema: v.GenericSchema<unknown, T>): T =>
      parseInput(schema, parseJson(call.body));

    const update = async (): Promise<void> => {
      const { window, changes } = read(BODIES.update);
      if (this.#window(window).isRebuiltBy(changes)) {
        if (hasSecret(this.#window(window).specAfter(changes)))
          await checkMayAskUnsealed(this.app.vault, this.origin);
        // Rebuilding the dialog would interrupt the person's typing, so wait until they stop.
        await this.app.manager.until(
          ({ front, typing }) => front !== this.session || !typing,
          signal,
        );
      }
      this.#window(window).update(changes, verb === 'progress');
    };
    const verbs: Record<SessionVerb, () => unknown> = {
      keep: () => this.#keep(signal),
      acquire: () => this.#acquire(signal),
      release: () => this.#release(),
      status: () => this.#setStatus(read(BODIES.status)),
      add: () => this.#add(read(BODIES.add)),
      update,
      progress: update,
      answer: () => this.#window(read(BODIES.answer).window).answer(this.app, signal),
      remove: () => this.#remove(read(BODIES.remove).window),
    };
    if (!Object.hasOwn(verbs, verb)) return this.#ask(call);
    return { type: 'performed', value: await verbs[verb as SessionVerb]() };
  }

  #keep(signal: AbortSignal): Promise<void> {
    signal.addEventListener('abort', () => this.app.manager.endSession(this.session));
    return new Promise((resolve) => this.session.signal.addEventListener('abort', () => resolve()));
  }

  async #acquire(signal: AbortSignal): Promise<void> {
    await this.session.acquire(signal);
    this.#holds += 1;
    const undo = (): void => {
      if (this.#holds > 0) this.#release();
    };
    if (signal.aborted) undo();
    else signal.addEventListener('abort', undo);
  }

  #release(): void {
    if (this.#holds === 0) throw invalidField('release', 'needs the session to hold the lock');
    this.#holds -= 1;
    this.session.release();
  }

  #setStatus({ text, append }: v.InferOutput<typeof BODIES.status>): void {
    this.session.store.setState(({ statusText }) => ({
      statusText: ((append ? statusText : '') + visibleText(text)).slice(-MAX_STATUS_CHARACTERS),
    }));
  }

  async #add({ window, placement }: v.InferOutput<typeof BODIES.add>): Promise<number> {
    const spec = parseWindow(window);
    // Only a window with a secret field awaits here, so all others appear in the order of their
    // calls.
    if (hasSecret(spec)) await checkMayAskUnsealed(this.app.vault, this.origin);
    if (this.#windows.size >= MAX_SESSION_WINDOWS) {
      const message = `The session is at the limit of ${MAX_SESSION_WINDOWS} windows.`;
      throw new TinguinError('busy', message);
    }
    const added = new SiteWindow(this.session, spec);
    this.session.addWindow(added.window, placement);
    this.#windows.set(++this.#lastId, added);
    return this.#lastId;
  }

  #window(id: number): SiteWindow {
    const window = this.#windows.get(id);
    if (window) return window;
    throw new TinguinError('closed', 'The window was removed.');
  }

  /** With no id, all of the site's windows. A request for signature is not among them. */
  #remove(id: number | undefined): void {
    for (const [each, { window }] of this.#windows) {
      if (id !== undefined && id !== each) continue;
      this.#windows.delete(each);
      this.session.removeWindow(window);
    }
  }

  async #ask(call: Call): Promise<CallEnding> {
    const { app, session, origin } = this;
    if (this.#asking?.signal.aborted === false)
      throw new TinguinError('busy', 'A request is already open in this session.');
    this.#asking = call;
    try {
      const ending = await confirmCall(app, origin, call, session);
      if (ending.type === 'unsigned' && hasCode(ending.error, 'expired'))
        app.manager.setStatusText(t('A request expired, unsigned.'));
      return ending;
    } finally {
      if (this.#asking === call) this.#asking = undefined;
    }
  }
}
