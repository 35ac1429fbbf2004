import type * as v from 'valibot';
import type { ModuleKey } from '../primitives/module/module.ts';
import { utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { MAX_HANDSHAKE_BYTES } from '../protocol/limits.ts';
import type { ComPoint } from './com-point.ts';
import type { Credential } from './parties.ts';
import { badMessage, fromWire, jsonPart, readJson, toWire } from './wire.ts';

export const PROTOCOL = 'tinguin-statements/1';

/**
 * The handshake so far. A signature or a confirmation is over all of it, so each covers both
 * identities, both nonces and both offers. A message's type says which side sent it.
 */
export class Transcript {
  readonly #messages: string[] = [PROTOCOL];

  constructor(private readonly comPoint: ComPoint) {}

  /** @param next The start of a message that is not in it yet. */
  bytes(...next: string[]): Bytes {
    return utf8([...this.#messages, ...next].join('\n'));
  }

  async send(type: string, body: object, credential?: Credential): Promise<void> {
    const part = jsonPart(body);
    const signature = await credential?.sign(this.bytes(toWire(type, part)));
    await this.#put(signature ? toWire(type, part, signature) : toWire(type, part));
  }

  /** For the first two, whose keys are not known yet. `verify` is to be called once they are. */
  async receiveUnchecked<T>(
    type: string,
    schema: v.GenericSchema<unknown, T>,
  ): Promise<{ body: T; verify: (key: Required<ModuleKey>) => Promise<void> }> {
    const message = await this.comPoint.receive({ maxBytes: MAX_HANDSHAKE_BYTES });
    const [, part = new Uint8Array(), signature = new Uint8Array(), surplus] = fromWire(
      message,
      type,
    );
    if (surplus) throw badMessage('is damaged');
    const signed = this.bytes(toWire(type, part));
    this.#messages.push(message);
    return {
      body: readJson(schema, part),
      async verify(key) {
        if (await key.verify(signed, signature, {})) return;
        throw new TinguinError(
          'bad-signature',
          "The partner's signature does not fit this handshake. Someone may be tampering with the line.",
        );
      },
    };
  }

  async receive<T>(
    type: string,
    schema: v.GenericSchema<unknown, T>,
    key: Required<ModuleKey>,
  ): Promise<T> {
    const { body, verify } = await this.receiveUnchecked(type, schema);
    await verify(key);
    return body;
  }

  /** Shows that this side has the session's keys. */
  async confirm(type: string, key: Required<ModuleKey>): Promise<void> {
    await this.#put(toWire(type, await key.sign(this.bytes(type), {})));
  }

  async awaitConfirmation(type: string, key: Required<ModuleKey>): Promise<void> {
    const message = await this.comPoint.receive({ maxBytes: MAX_HANDSHAKE_BYTES });
    const [, tag, surplus] = fromWire(message, type);
    if (!tag || surplus || !(await key.verify(this.bytes(type), tag, {})))
      throw badMessage('does not confirm the keys');
    this.#messages.push(message);
  }

  async #put(message: string): Promise<void> {
    this.#messages.push(message);
    await this.comPoint.send(message);
  }
}
