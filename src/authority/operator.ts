// What the operator does, from the command line and over HTTP alike.
import type { Change, Decision, Desk } from '../certificates/ca-messages.ts';
import { validateChain } from '../certificates/validate-chain.ts';
import { readCertificates } from '../certificates/x509/certificate.ts';
import type { Encoded } from '../certificates/x509/der-files.ts';
import { readRequest } from '../certificates/x509/request.ts';
import { checkArgument } from '../protocol/errors.ts';
import { DAY_MS, type Authority } from './authority.ts';
import { issue } from './certificates.ts';
import { decideChange } from './changes.ts';
import { log } from './database.ts';
import { decideRegistration, newBlank, register, registrationOf } from './registrations.ts';
import type { Fields } from './templates.ts';

const PAGE = 200;

export async function deskOf({ db }: Authority, logLines = PAGE): Promise<Desk> {
  const registrations = await db
    .selectFrom('registrations')
    .selectAll()
    .where('state', '=', 'pending')
    .orderBy('created_at')
    .limit(PAGE)
    .execute();
  const changes = await db
    .selectFrom('changes')
    .innerJoin('certificates', 'certificates.serial', 'changes.certificate')
    .innerJoin('registrations', 'registrations.serial', 'certificates.registration')
    .select(['changes.id', 'changes.certificate', 'changes.change', 'registrations.fields'])
    .where('changes.state', '=', 'on-hold')
    .orderBy('changes.created_at')
    .limit(PAGE)
    .execute();
  return {
    registrations: registrations.map(registrationOf),
    changes: changes.map(({ id, certificate, change, fields }) => ({
      id,
      serialNo: certificate,
      from: JSON.parse(fields) as Fields,
      change: JSON.parse(change) as Change,
    })),
    log: await db
      .selectFrom('log')
      .select(['at', 'actor', 'action', 'target', 'detail'])
      .orderBy('id', 'desc')
      .limit(logLines)
      .execute(),
  };
}

/** `id` is a registration's serial number, or a change's id, which starts with `c`. */
export async function decide(
  authority: Authority,
  id: string,
  isApproved: boolean,
  decision: Decision,
): Promise<void> {
  await (id.startsWith('c') ? decideChange : decideRegistration)(
    authority,
    id,
    isApproved,
    decision,
  );
}

interface Certifying extends Decision {
  kind: string;
  /** They replace the request's own subject. */
  fields: Fields;
  days: number | undefined;
}

/** Registers, approves and issues in one step, for a request that came as a file. */
export async function certify(
  authority: Authority,
  request: Encoded,
  { kind, fields, days, status }: Certifying,
): Promise<string> {
  const { name, email, organization, title, country } = (await readRequest(request)).subject;
  const wished = {
    person: { name, email, organization, title, country },
    site: { name, organization, country },
  }[kind] ?? { name };
  const serial = await newBlank(authority, kind);
  await register(
    { ...authority, policy: { ...authority.policy, autoApprove: [] } },
    serial,
    { ...(wished as Fields), ...fields },
    request,
  );
  await decideRegistration(authority, serial, true, { status });
  const notAfter =
    days === undefined ? undefined : new Date(Date.now() + days * DAY_MS).toISOString();
  return (await issue(authority, serial, { notAfter }, 'operator')).pem;
}

/** Takes the certificate that another authority has issued to this one. It then goes out with each of ours. */
export async function installChain(
  { db, certificate: own }: Authority,
  file: Encoded,
): Promise<void> {
  const chain = await readCertificates(file);
  const [first] = chain;
  checkArgument(
    first.keyId === own.keyId && first.userDN === own.userDN && first.isCA,
    "The file must begin with an authority's certificate for this key and name.",
  );
  await validateChain(first, { intermediates: chain, anchors: chain.slice(-1) });
  await db
    .updateTable('authority')
    .set({ chain: chain.map(({ pem }) => pem).join('') })
    .execute();
  await log(db, 'operator', 'installed a chain', 'authority', first.caDN);
}
