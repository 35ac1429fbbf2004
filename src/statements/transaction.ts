import { readAll, type Data } from '../primitives/data.ts';
import { fingerprintOf } from '../primitives/jwk.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import { MAX_STATEMENT_BYTES } from '../protocol/limits.ts';
import { lineClosed, type ComLimits, type ComPoint } from './com-point.ts';
import { signedBytes, type StatementContext } from './evidence.ts';
import type { Exchange } from './key-exchange.ts';
import type { Agreed } from './negotiation.ts';
import type { Partner } from './parties.ts';
import { KINDS, protect, unprotect, type StatementKind } from './protection.ts';
import type { Role, SessionKeys } from './session-keys.ts';
import { abandon, fromWire, jsonPart, toWire } from './wire.ts';

export interface Statement {
  kind: StatementKind;
  /** Each direction counts from 1. */
  number: number;
  data: Bytes;
  /** For a signed one: the text that `verifyStatement` checks. */
  evidence?: string;
}

interface Established {
  comPoint: ComPoint;
  role: Role;
  name: string;
  extRef: string;
  exchange: Exchange;
  partner: Partner;
  keys: SessionKeys;
}

/** Base64 makes four bytes of three. */
const MAX_DATA_BYTES = (MAX_STATEMENT_BYTES / 4) * 3;
const NOTHING = new Uint8Array();

/** An open session. A statement that is changed, missing, repeated or out of turn ends it. */
export class StatementTransaction {
  readonly partner: Partner;
  readonly algorithms: Agreed;
  readonly extRef: string;
  readonly sessionId: string;
  #session: Established | undefined;
  #sent = 0;
  #received = 0;
  #sending: Promise<unknown> = Promise.resolve();

  /** @internal */
  constructor(session: Established) {
    this.#session = session;
    ({ partner: this.partner, extRef: this.extRef } = session);
    this.algorithms = session.exchange.agreed;
    this.sessionId = session.keys.sessionId;
  }

  /**
   * Sends signed data, which anyone with this side's public key can verify later. With `encrypt`,
   * whoever carries the message cannot read it.
   */
  sendSigned(data: Data, { encrypt = false }: { encrypt?: boolean } = {}): Promise<Statement> {
    return this.#send(encrypt ? 'signed-encrypted' : 'signed', data);
  }

  /**
   * Sends data that whoever carries it can read but not change. It proves nothing to a third party.
   */
  sendAuthenticated(data: Data): Promise<Statement> {
    return this.#send('authenticated', data);
  }

  /** Sends data that whoever carries it can neither read nor change. */
  sendEncrypted(data: Data): Promise<Statement> {
    return this.#send('encrypted', data);
  }

  /** The partner's next statement. With `kind`, any other is refused. */
  async receive({
    kind,
    ...limits
  }: ComLimits & { kind?: StatementKind } = {}): Promise<Statement> {
    const session = this.#open();
    const message = session.comPoint.receive(limits);
    try {
      return await this.#read(session, await message, kind);
    } catch (error) {
      if (!hasCode(error, 'invalid-state')) await this.#abandon(session);
      throw error;
    }
  }

  /** Drops the keys, and closes the connection. */
  close(): void {
    this.#session?.comPoint.close();
    this.#session = undefined;
  }

  #open(): Established {
    if (this.#session) return this.#session;
    throw lineClosed();
  }

  #abandon({ comPoint }: Established): Promise<void> {
    this.#session = undefined;
    return abandon(comPoint);
  }

  async #contextOf(
    { name, exchange: { credential } }: Established,
    isOurs: boolean,
    number: number,
  ): Promise<Bytes> {
    const self = { name, keyId: await fingerprintOf(credential.publicKey) };
    const other = { name: this.partner.name, keyId: this.partner.keyId };
    const [from, to] = isOurs ? [self, other] : [other, self];
    const { sessionId, extRef } = this;
    const context: StatementContext = {
      v: 1,
      algorithm: this.algorithms[isOurs ? 'sign' : 'verify'],
      sessionId,
      extRef,
      from,
      to,
      number,
    };
    return jsonPart(context);
  }

  /** Calls take turns, so that statements leave in the order of their numbers. */
  #send(kind: StatementKind, data: Data): Promise<Statement> {
    const turn = this.#sending.then(async () =>
      this.#write(kind, await readAll(data, MAX_DATA_BYTES)),
    );
    this.#sending = turn.catch(() => undefined);
    return turn;
  }

  async #write(kind: StatementKind, data: Bytes): Promise<Statement> {
    const session = this.#open();
    const statement: Statement = { kind, number: this.#sent + 1, data };
    let signature = NOTHING;
    if (kind.startsWith('signed')) {
      const context = await this.#contextOf(session, true, statement.number);
      signature = await session.exchange.credential.sign(signedBytes(context, data));
      statement.evidence = toWire('statement', context, data, signature);
    }
    const message = await protect(session.keys[session.role], statement, signature);
    this.#sent += 1;
    await session.comPoint.send(message).catch(async (error: unknown) => {
      // The statement may have been sent despite the error. End the session, so that its number is
      // never reused.
      await this.#abandon(session);
      throw error;
    });
    return statement;
  }

  async #read(
    session: Established,
    message: string,
    wanted: StatementKind | undefined,
  ): Promise<Statement> {
    const [type, ...parts] = fromWire(message, ...(wanted ? [wanted] : KINDS));
    const [kind, number] = [type as StatementKind, ++this.#received];
    const keys = session.keys[session.role === 'initiator' ? 'responder' : 'initiator'];
    const [data, signature] = await unprotect(keys, { kind, number }, parts);
    if (!kind.startsWith('signed')) return { kind, number, data };
    const context = await this.#contextOf(session, false, number);
    if (!(await session.exchange.partner.verify(signedBytes(context, data), signature, {}))) {
      throw new TinguinError('bad-signature', "The statement's signature is not the partner's.");
    }
    return { kind, number, data, evidence: toWire('statement', context, data, signature) };
  }
}
