import { TinguinError } from '../protocol/errors.ts';
import { formatBytes, MAX_STATEMENT_BYTES } from '../protocol/limits.ts';

/** A connection to one partner that carries whole messages. It need not be private or reliable. */
export interface ComPoint {
  /** Sends one message to the partner. */
  send(message: string): Promise<void>;
  /**
   * Waits for the next message. It rejects with `timeout`, `closed` or `too-large`. `limits`
   * replace the connection's own limits for this one message.
   */
  receive(limits?: ComLimits): Promise<string>;
  /** Closes the connection. */
  close(): void;
}

export interface ComLimits {
  /** 30 by default. */
  timeoutSeconds?: number | undefined;
  /** Of one message. 16 MiB by default. */
  maxBytes?: number | undefined;
}

export const DEFAULT_TIMEOUT_SECONDS = 30;
const MAX_UNREAD = 1000;

export const lineClosed = (): TinguinError =>
  new TinguinError('closed', 'The line to the partner is closed.');

export const timedOut = (seconds: number): TinguinError =>
  new TinguinError('timeout', `The partner did not answer within ${seconds} seconds.`);

/** Messages are ASCII, so their length is their size. */
export function checkSize(message: string, maxBytes: number = MAX_STATEMENT_BYTES): void {
  if (message.length > maxBytes)
    throw new TinguinError('too-large', `A message is over the limit of ${formatBytes(maxBytes)}.`);
}

/** What has arrived and is not read yet. */
export class Inbox {
  readonly #unread: string[] = [];
  #wake: (() => void) | undefined;
  #ending: Error | undefined;

  constructor(private readonly limits: ComLimits) {}

  put(message: unknown): void {
    if (this.#ending) return;
    try {
      if (typeof message !== 'string')
        throw new TinguinError('bad-message', 'The partner sent something that is not text.');
      checkSize(message, this.limits.maxBytes);
      if (this.#unread.length >= MAX_UNREAD)
        throw new TinguinError('too-large', `Over ${MAX_UNREAD} messages are unread.`);
      this.#unread.push(message);
      this.#wake?.();
    } catch (error) {
      this.end(error as Error);
    }
  }

  /** What has arrived can still be read. */
  end(reason: Error = lineClosed()): void {
    this.#ending ??= reason;
    this.#wake?.();
  }

  checkOpen(): void {
    if (this.#ending) throw this.#ending;
  }

  async take(limits: ComLimits = {}): Promise<string> {
    if (this.#wake) throw new TinguinError('invalid-state', 'Await one receive before the next.');
    const seconds = limits.timeoutSeconds ?? this.limits.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
    if (this.#unread.length === 0 && !this.#ending) {
      let timer;
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        timer = setTimeout(resolve, Math.min(seconds * 1000, 2 ** 31 - 1));
      });
      clearTimeout(timer);
      this.#wake = undefined;
    }
    const message = this.#unread.shift();
    if (message === undefined) throw this.#ending ?? timedOut(seconds);
    checkSize(message, limits.maxBytes ?? this.limits.maxBytes);
    return message;
  }
}

/**
 * A ComPoint over one end of a MessageChannel.
 *
 * ```ts
 * const { port1, port2 } = new MessageChannel();
 * const [ours, theirs] = [portComPoint(port1), portComPoint(port2)];
 * ```
 */
export function portComPoint(port: MessagePort, limits: ComLimits = {}): ComPoint {
  const inbox = new Inbox(limits);
  // Not every browser tells a port that its other end has closed, so null says it.
  port.onmessage = ({ data }: MessageEvent<unknown>) =>
    data === null ? inbox.end() : inbox.put(data);
  return {
    send: (message) =>
      new Promise((resolve) => {
        inbox.checkOpen();
        checkSize(message, limits.maxBytes);
        port.postMessage(message);
        resolve();
      }),
    receive: (once) => inbox.take(once),
    close() {
      inbox.end();
      port.postMessage(null);
      port.close();
    },
  };
}
