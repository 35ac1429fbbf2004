import { webCryptoModule } from '../../../primitives/module/web-crypto.ts';
import { unlessAborted } from '../../../protocol/abort.ts';
import type { Bytes } from '../../../protocol/bytes.ts';
import { hasCode, messageOf, TinguinError } from '../../../protocol/errors.ts';
import { MAX_STATEMENT_BYTES } from '../../../protocol/limits.ts';
import type { FilledForm } from '../../../protocol/messages.ts';
import { parseJson, parseRequest } from '../../../protocol/request.ts';
import { visibleLine } from '../../../protocol/visible-text.ts';
import { checkSize, type ComPoint } from '../../../statements/com-point.ts';
import { shakeHands } from '../../../statements/handshake.ts';
import { ENVELOPE_BYTES, postingComPoint } from '../../../statements/http-client.ts';
import { credentialOf } from '../../../statements/parties.ts';
import { hear, offeredSchema, outcomeSchema, say } from '../../../statements/sealed-messages.ts';
import type { StatementTransaction } from '../../../statements/transaction.ts';
import type { TinguinSession } from '../../../tinguin/session.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { sessionSeedFor } from '../../../vault/sites/site-keys.ts';
import type { Seal } from '../../../vault/sites/site-seals.ts';
import { RECEIPT_CALLS } from '../../../vault/users/service-calls.ts';
import { admit, newSiteSession, unlockFor } from '../../confirm/admit.ts';
import { confirm } from '../../confirm/confirm.ts';
import { showNotice, type App } from '../../context/app.ts';
import type { Call } from '../answer-calls.ts';
import { trustServer } from './trust-server.ts';

interface Sealing {
  app: App;
  origin: string;
  session: TinguinSession;
  comPoint: ComPoint;
  signal: AbortSignal;
}

function throughPage({ relay }: Call): ComPoint {
  return postingComPoint(async (body) => {
    const answer = await relay(body);
    if (answer === null)
      throw new TinguinError('unreachable', "The site's page could not reach its server.");
    checkSize(answer, MAX_STATEMENT_BYTES + ENVELOPE_BYTES);
    return answer;
  });
}

async function showing<T>(
  { session, signal }: Sealing,
  doing: string,
  work: Promise<T>,
): Promise<T> {
  const progress = new ProgressBar('Sealed request');
  progress.setActionText(doing);
  session.addWindow(progress, 'AUTO_PLACE_CENTER');
  return unlessAborted(signal, work).finally(() => session.removeWindow(progress));
}

/** Whether to trust the server is decided after the handshake, so that it does not wait half open for the person. */
async function connect({ origin, comPoint }: Sealing, seed: Bytes): Promise<StatementTransaction> {
  const jwk = await webCryptoModule.generateKey('ECDSA-P-256', 256, seed);
  const credentials = [await credentialOf('ECDSA-P-256', jwk)];
  return shakeHands('initiator', comPoint, {
    name: location.origin,
    extRef: origin,
    credentials,
    preferences: {},
    needed: ['cipher'],
    checkPartner: () => undefined,
  });
}

const wordsFor = ({ caDN }: Seal): string =>
  caDN
    ? `Sealed to its server, which ${visibleLine(caDN.replace(/^CN=/, ''))} certifies`
    : 'Sealed to its server, by a key that you accepted';

function refusedBy(words: string): TinguinError {
  return new TinguinError('not-allowed', `The site's server says: ${words.slice(0, 500)}`);
}

/** Until the person has signed. They get the reason; the page, which may be the cause, only a code. */
async function receiveAndSign(sealing: Sealing): Promise<[StatementTransaction, FilledForm]> {
  const { app, origin, session, signal } = sealing;
  try {
    const { seed, unsavedSite } = await sessionSeedFor(app.vault, origin);
    const line = await showing(sealing, "Reaching the site's server…", connect(sealing, seed));
    const seal = await unlessAborted(signal, trustServer(app, origin, line.partner, signal));
    session.store.setState({ seal: wordsFor(seal) });
    const asking = say(line, { ready: true }).then(() => hear(line, offeredSchema));
    const offered = await showing(sealing, 'Fetching the request…', asking);
    if ('refusal' in offered) throw refusedBy(offered.refusal);
    const request = parseRequest(parseJson(JSON.stringify(offered.request)));
    const ask = { origin, request, via: 'sealed', signal, unsavedSite } as const;
    return [line, await confirm(app, session, ask)];
  } catch (error) {
    if (signal.aborted || hasCode(error, 'declined', 'not-allowed')) throw error;
    showNotice(app, {
      title: 'TINGUIN refused the sealed request',
      text: `${visibleLine(messageOf(error))} Nothing was signed or sent.`,
      isFinal: true,
    });
    const isTheRequests =
      hasCode(error, 'invalid-request', 'too-large', 'expired') && session.store.getState().seal;
    throw new TinguinError(
      isTheRequests ? error.code : 'not-allowed',
      'The sealed request was refused. The TINGUIN window says why.',
    );
  }
}

async function deliver(
  sealing: Sealing,
  line: StatementTransaction,
  filled: FilledForm,
): Promise<unknown> {
  const sending = say(line, filled).then(() => hear(line, outcomeSchema));
  const outcome = await showing(sealing, 'Sending your answer…', sending).catch(() => undefined);
  if (outcome && !('refusal' in outcome)) return outcome.result;
  showNotice(sealing.app, {
    title: outcome ? 'The site refused your answer' : 'The site did not confirm your answer',
    text: outcome
      ? visibleLine(outcome.refusal.slice(0, 500))
      : "You signed, and the site's server may or may not have got it. Ask the site before you try again.",
    isFinal: true,
  });
  throw outcome
    ? refusedBy(outcome.refusal)
    : new TinguinError('closed', "The person signed, but the site's server did not confirm it.");
}

/** One request that comes from the site's server, and goes back to it, past the page. */
export async function serveSealed(app: App, origin: string, call: Call): Promise<unknown> {
  const session = newSiteSession(app, 'Sealed request', origin);
  const signal = AbortSignal.any([call.signal, session.signal]);
  const comPoint = throughPage(call);
  try {
    return await session.withLock(async () => {
      await admit(app, session, origin, signal);
      await unlockFor(app, origin, signal);
      app.vault.authorize(...RECEIPT_CALLS);
      const sealing = { app, origin, session, comPoint, signal };
      return deliver(sealing, ...(await receiveAndSign(sealing)));
    }, signal);
  } finally {
    comPoint.close();
    app.manager.endSession(session);
  }
}
