import { Hono, type Context } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { cors } from 'hono/cors';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type * as v from 'valibot';
import * as messages from '../certificates/ca-messages.ts';
import { TinguinError } from '../protocol/errors.ts';
import { parseJson } from '../protocol/request.ts';
import { fields, oneOf, parseInput } from '../protocol/schema.ts';
import type { Authority } from './authority.ts';
import {
  certificatesOf,
  findCertificate,
  issue,
  revoke,
  search,
  withChain,
  type CertificateRow,
} from './certificates.ts';
import { latestChange, requestChange } from './changes.ts';
import { crlSource } from './crl.ts';
import { checkHolder, operatorOnly, rateLimit, type Limits } from './guards.ts';
import { decide, deskOf } from './operator.ts';
import {
  findRegistration,
  issueTemplate,
  register,
  registrationOf,
  type RegistrationRow,
} from './registrations.ts';

const MAX_BODY_BYTES = 32 * 1024;

/** Any other error of ours is a fault in the call: 400. */
const STATUSES: Partial<Record<string, ContentfulStatusCode>> = {
  'not-allowed': 403,
  'not-found': 404,
  'invalid-state': 409,
  rejected: 409,
  revoked: 409,
  'too-large': 413,
  busy: 429,
};

async function bodyOf<T>({ req }: Context, schema: v.GenericSchema<unknown, T>): Promise<T> {
  return parseInput(schema, parseJson((await req.text()) || '{}'));
}

function answerError(error: Error, context: Context): Response {
  if (!(error instanceof TinguinError)) {
    console.error(error);
    return context.json(
      { code: 'busy', message: 'The authority has failed. Try again later.' },
      503,
    );
  }
  const status = STATUSES[error.code];
  return context.json(
    { code: status ? error.code : 'invalid-request', message: error.message },
    status ?? 400,
  );
}

function addHolderRoutes(app: Hono, authority: Authority): void {
  const { db } = authority;
  async function ownRegistration(context: Context): Promise<RegistrationRow> {
    const serial = context.req.param('serial') ?? '';
    await checkHolder(authority, context, serial);
    return (await findRegistration(db, serial)) as RegistrationRow;
  }
  async function ownCertificate(context: Context): Promise<[CertificateRow, call: Uint8Array]> {
    const row = await findCertificate(db, context.req.param('serial') ?? '');
    return [row as CertificateRow, await checkHolder(authority, context, row?.registration)];
  }

  app.get('/registrations/:serial{\\d+}', async (context) =>
    context.json(registrationOf(await ownRegistration(context))),
  );
  app.get('/registrations/:serial{\\d+}/certificates', async (context) => {
    const { serial } = await ownRegistration(context);
    return context.json(await withChain(authority, await certificatesOf(db, serial)));
  });
  app.post('/registrations/:serial{\\d+}/certificates', async (context) => {
    const { serial } = await ownRegistration(context);
    return context.json(await issue(authority, serial, await bodyOf(context, messages.wishSchema)));
  });
  app.post('/certificates/:serial{\\w+}/changes', async (context) => {
    const [row, call] = await ownCertificate(context);
    return context.json(
      await requestChange(authority, row, await bodyOf(context, messages.changeSchema), call),
    );
  });
  app.get('/certificates/:serial{\\w+}/changes/latest', async (context) => {
    const [{ serial }] = await ownCertificate(context);
    return context.json(await latestChange(authority, serial));
  });
  app.post('/certificates/:serial{\\w+}/revocation', async (context) => {
    const [{ serial }] = await ownCertificate(context);
    const { reason = 'unspecified' } = await bodyOf(context, messages.revocationSchema);
    return context.json({ serialNos: await revoke(authority, serial, reason, 'holder') });
  });
}

function addOperatorRoutes(app: Hono, authority: Authority): void {
  app.use('/operator/*', operatorOnly(authority));
  app.get('/operator/desk', async (context) => context.json(await deskOf(authority)));
  app.post('/operator/:verdict{approve|reject}/:id{\\w+}', async (context) => {
    const { verdict, id } = context.req.param();
    await decide(
      authority,
      id,
      verdict === 'approve',
      await bodyOf(context, messages.decisionSchema),
    );
    return context.json({});
  });
  app.post('/operator/revoke/:serial{\\w+}', async (context) => {
    const { reason = 'unspecified' } = await bodyOf(context, messages.revocationSchema);
    return context.json({
      serialNos: await revoke(authority, context.req.param('serial'), reason, 'operator'),
    });
  });
}

/** It uses no cookie, so any page may call it. */
export function caRoutes(authority: Authority, limits: Limits): Hono {
  const app = new Hono();
  const currentCrl = crlSource(authority);
  const tooLarge = new TinguinError('too-large', 'The body is over the limit of 32 KiB.');
  app.use(
    cors({ maxAge: 3600 }),
    rateLimit(limits),
    bodyLimit({
      maxSize: MAX_BODY_BYTES,
      onError: (context: Context) => answerError(tooLarge, context),
    }),
  );
  app.use(async (context, next) => {
    await next();
    context.header('Cache-Control', 'no-store');
    context.header('X-Content-Type-Options', 'nosniff');
  });

  const { userDN, fingerprint, pem } = authority.certificate;
  app.get('/', (context) =>
    context.text(
      `${userDN}\nSHA-256 ${fingerprint}\n\nThis is a TINGUIN certificate authority. Add it under Vault, Certificates.\n`,
    ),
  );
  app.get('/certificate', (context) =>
    context.body(pem, 200, { 'Content-Type': 'application/x-pem-file' }),
  );
  app.get('/crl', async (context) =>
    context.body(await currentCrl(), 200, { 'Content-Type': 'application/pkix-crl' }),
  );
  app.get('/certificates', async (context) =>
    context.json(await withChain(authority, await search(authority, context.req.query()))),
  );
  app.post('/templates', async (context) => {
    const { kind } = await bodyOf(context, fields({ kind: oneOf(messages.TEMPLATE_KINDS) }));
    return context.json(await issueTemplate(authority, kind));
  });
  app.put('/registrations/:serial{\\d+}', async (context) => {
    const filled = await bodyOf(context, messages.filledTemplateSchema);
    return context.json(
      await register(authority, context.req.param('serial'), filled.fields, filled.request),
    );
  });
  addHolderRoutes(app, authority);
  addOperatorRoutes(app, authority);

  app.notFound((context) =>
    answerError(new TinguinError('not-found', 'There is no such route.'), context),
  );
  app.onError(answerError);
  return app;
}
