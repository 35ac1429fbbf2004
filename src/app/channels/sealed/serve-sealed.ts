import { webCryptoModule } from '../../../primitives/module/web-crypto.ts';
import { unlessAborted, anySignal } from '../../../protocol/abort.ts';
import type { Bytes } from '../../../protocol/bytes.ts';
import { hasCode, TinguinError } from '../../../protocol/errors.ts';
import { explain, problem } from '../../../protocol/language/problems.ts';
import { t } from '../../../protocol/language/words.ts';
import { MAX_STATEMENT_BYTES } from '../../../protocol/limits.ts';
import type { FilledForm } from '../../../protocol/messages.ts';
import { parseJson, parseRequest } from '../../../protocol/request.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { checkSize, type ComPoint } from '../../../statements/com-point.ts';
import { shakeHands } from '../../../statements/handshake.ts';
import { ENVELOPE_BYTES, postingComPoint } from '../../../statements/http-client.ts';
import { credentialOf } from '../../../statements/parties.ts';
import { hear, offeredSchema, outcomeSchema, say } from '../../../statements/sealed-messages.ts';
import type { StatementTransaction } from '../../../statements/transaction.ts';
import type { TinguinSession } from '../../../tinguin/session.ts';
import { ProgressBar } from '../../../tinguin/windows/progress-bar.ts';
import { sessionSeedFor, type Seal } from '../../../vault/sites/index.ts';
import { RECEIPT_CALLS } from '../../../vault/users/index.ts';
import { admit, newRequestSession, unlockFor } from '../../confirm/admit.ts';
import { confirm } from '../../confirm/confirm.ts';
import type { Confirmation } from '../../confirm/confirmation.ts';
import type { App } from '../../context/app.ts';
import { unsigned, type Call, type CallEnding } from '../call.ts';
import { trustServer } from './trust-server.ts';

interface Sealing {
  app: App;
  origin: string;
  session: TinguinSession;
  comPoint: ComPoint;
  signal: AbortSignal;
  isSigned: boolean;
}

/** After this long the page is probably asleep, since phones suspend background tabs. */
const ASLEEP_MS = 2000;

/**
 * Reaches the site's server through the page. There is no timeout, because a sleeping page would
 * still post the message when it wakes.
 */
function throughPage({ relay }: Call, isLast: () => boolean): ComPoint {
  return postingComPoint(
    async (body) => {
      const answer = await relay(body, isLast());
      if (answer === null)
        throw problem('unreachable', "The site's page could not reach its server.");
      checkSize(answer, MAX_STATEMENT_BYTES + ENVELOPE_BYTES);
      return answer;
    },
    { timeoutSeconds: Infinity },
  );
}

async function showing<T>(sealing: Sealing, doing: string, work: Promise<T>): Promise<T> {
  const { session, signal, isSigned } = sealing;
  const progress = new ProgressBar(t('Sealed request'));
  progress.setActionText(doing);
  session.addWindow(progress, 'AUTO_PLACE_CENTER');
  const timer = setTimeout(() => {
    progress.setActionText(
      isSigned ? t('Go back to the site to finish') : t('Waiting for the site'),
    );
    progress.setSubActionText(
      isSigned
        ? t("You signed. The site's page sends your answer when it is open again.")
        : t('Its page may be asleep. Go to it for a moment, and then come back here.'),
    );
  }, ASLEEP_MS);
  return unlessAborted(signal, work).finally(() => {
    clearTimeout(timer);
    session.removeWindow(progress);
  });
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

const wordsFor = ({ caDN, isPublished }: Seal): string =>
  caDN
    ? t('Sealed to its server, which {authority} certifies', {
        authority: visibleLine(caDN.replace(/^CN=/, '')),
      })
    : isPublished
      ? t('Sealed to its server, by a key that the site has published')
      : t('Sealed to its server, by a key that you accepted');

function refusedBy(words: string): TinguinError {
  return problem('not-allowed', "The site's server says: {words}", { words: words.slice(0, 500) });
}

/** Connects to the site's server, decides whether to trust it, and fetches the request. */
async function receive(sealing: Sealing): Promise<[StatementTransaction, Confirmation]> {
  const { app, origin, session, signal } = sealing;
  const { seed, sessionKey } = await sessionSeedFor(app.vault, origin);
  const line = await showing(sealing, t("Reaching the site's server…"), connect(sealing, seed));
  const seal = await unlessAborted(signal, trustServer(app, origin, line.partner, signal));
  session.store.setState({ seal: wordsFor(seal) });
  const asking = say(line, { ready: true }).then(() => hear(line, offeredSchema));
  const offered = await showing(sealing, t('Fetching the request…'), asking);
  if ('refusal' in offered) throw refusedBy(offered.refusal);
  const request = parseRequest(parseJson(JSON.stringify(offered.request)));
  return [line, { origin, request, via: 'sealed', signal, sessionKey }];
}

/** The person gets the reason. The page, which may be the cause, gets only a code. */
function failure({ session, signal }: Sealing, error: unknown): CallEnding {
  const isTrusted = session.store.getState().seal !== undefined;
  if (
    signal.aborted ||
    hasCode(error, 'declined', 'not-allowed') ||
    (isTrusted && hasCode(error, 'expired'))
  )
    return unsigned(error);
  const isTheRequests = isTrusted && hasCode(error, 'invalid-request', 'too-large');
  return {
    type: 'seal-failed',
    reason: explain(error),
    error: new TinguinError(
      isTheRequests ? error.code : 'not-allowed',
      'The sealed request was refused. The TINGUIN window says why.',
    ),
  };
}

async function deliver(
  sealing: Sealing,
  line: StatementTransaction,
  filled: FilledForm,
): Promise<CallEnding> {
  sealing.isSigned = true;
  const sending = say(line, filled).then(() => hear(line, outcomeSchema));
  const outcome = await showing(sealing, t('Sending your answer…'), sending).catch(() => undefined);
  if (outcome && !('refusal' in outcome)) return { type: 'accepted', value: outcome.result };
  return {
    type: 'not-accepted',
    refusal: outcome?.refusal.slice(0, 500),
    error: outcome
      ? refusedBy(outcome.refusal)
      : new TinguinError('closed', "The person signed, but the site's server did not confirm it."),
  };
}

async function receiveAndConfirm(sealing: Sealing): Promise<CallEnding> {
  try {
    const [line, ask] = await receive(sealing);
    const ending = await confirm(sealing.app, ask, sealing.session);
    return ending.type === 'signed'
      ? await deliver(sealing, line, ending.value)
      : failure(sealing, ending.error);
  } catch (error) {
    return failure(sealing, error);
  }
}

/** Serves one sealed request. The page carries its messages but cannot read them. */
export async function serveSealed(app: App, origin: string, call: Call): Promise<CallEnding> {
  const session = newRequestSession(app, t('Sealed request'), origin);
  const signal = anySignal(call.signal, session.signal);
  const comPoint = throughPage(call, () => sealing.isSigned);
  const sealing: Sealing = { app, origin, session, comPoint, signal, isSigned: false };
  try {
    return await session.withLock(async () => {
      await admit(app, session, origin, signal);
      await unlockFor(app, origin, signal);
      app.vault.authorize(...RECEIPT_CALLS);
      return receiveAndConfirm(sealing);
    }, signal);
  } finally {
    // Closing sends a last message to the server, which must not be flagged as the signed answer.
    sealing.isSigned = false;
    comPoint.close();
    app.manager.endSession(session);
  }
}
