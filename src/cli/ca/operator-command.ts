import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { openAuthority, readRow, replaceToken, type Authority } from '../../authority/authority.ts';
import { revoke, search } from '../../authority/certificates.ts';
import { openAuthorityDatabase } from '../../authority/database.ts';
import { certify, decide, deskOf, installChain } from '../../authority/operator.ts';
import { decisionSchema, revocationSchema } from '../../certificates/ca-messages.ts';
import { readCertificates } from '../../certificates/x509/certificate.ts';
import { makeRequest } from '../../certificates/x509/request.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { parseInput } from '../../protocol/schema.ts';
import { escapeControls } from '../../protocol/text/visible-text.ts';
import { readBytes } from '../read-file.ts';

export const DEFAULT_FOLDER = 'tinguin-ca';

const OPTIONS = {
  data: { type: 'string', default: DEFAULT_FOLDER },
  status: { type: 'string' },
  note: { type: 'string' },
  reason: { type: 'string' },
  kind: { type: 'string', default: 'person' },
  field: { type: 'string', multiple: true },
  days: { type: 'string' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];
type Command = (authority: Authority, argument: string, flags: Flags) => Promise<string>;

export function wholeNumber(flag: string, text: string): number {
  checkArgument(/^[1-9]\d{0,6}$/.test(text), `--${flag} takes a whole number, 1 or more.`);
  return Number(text);
}

const verdict =
  (isApproved: boolean): Command =>
  async (authority, id, { status, note }) => {
    await decide(authority, id, isApproved, parseInput(decisionSchema, { status, note }));
    return `${id} is ${isApproved ? 'approved' : 'rejected'}.`;
  };

const COMMANDS: Record<string, Command> = {
  async list(authority) {
    const { registrations, changes } = await deskOf(authority);
    const lines = [
      ...registrations.map(
        ({ serialNo, kind, fields, keyId }) =>
          `${serialNo}  ${kind}  ${JSON.stringify(fields)}  key ${keyId}`,
      ),
      ...changes.map(
        ({ id, from, change }) =>
          `${id}  change  ${JSON.stringify(from)} asks for ${JSON.stringify(change)}`,
      ),
    ];
    return lines.join('\n') || 'Nothing waits for a decision.';
  },
  approve: verdict(true),
  reject: verdict(false),
  async search(authority, userDN) {
    const lines = (await search(authority, { userDN })).map(async ({ pem, revoked_at }) => {
      const [found] = await readCertificates(pem);
      return `${found.serialNo}  ${revoked_at ? 'revoked' : `until ${found.notAfter.slice(0, 10)}`}  ${found.userDN}`;
    });
    return (await Promise.all(lines)).join('\n') || 'No certificate matches.';
  },
  async revoke(authority, serial, flags) {
    const { reason = 'unspecified' } = parseInput(revocationSchema, { reason: flags.reason });
    return `Revoked: ${(await revoke(authority, serial, reason, 'operator')).join(', ')}`;
  },
  async log(authority) {
    const { log } = await deskOf(authority, Number.MAX_SAFE_INTEGER);
    return log
      .reverse()
      .map(
        ({ at, actor, action, target, detail }) =>
          `${at}  ${actor} ${action} ${target}  ${detail.replace(/\s/g, ' ')}`,
      )
      .join('\n');
  },
  async certify(authority, file, { kind, field = [], days, status }) {
    checkArgument(
      ['person', 'site', 'authority'].includes(kind),
      '--kind takes person, site or authority.',
    );
    checkArgument(
      field.every((pair) => pair.includes('=')),
      '--field takes NAME=VALUE.',
    );
    const fields = Object.fromEntries(
      field.map((pair) => pair.split(/=(.*)/s, 2) as [string, string]),
    );
    const options = {
      kind,
      fields,
      days: days === undefined ? undefined : wholeNumber('days', days),
      ...parseInput(decisionSchema, { status }),
    };
    return (await certify(authority, await readBytes(file), options)).trimEnd();
  },
  request: async ({ signer, name }) => (await makeRequest(signer, name)).trimEnd(),
  async install(authority, file) {
    await installChain(authority, await readBytes(file));
    return 'The chain is installed.';
  },
  token: async ({ db }) => `Operator token, shown only now: ${await replaceToken(db)}`,
};

const ARGUMENTS: Partial<Record<string, string>> = {
  approve: 'an id from the list',
  reject: 'an id from the list',
  revoke: 'a serial number',
  certify: 'a file',
  install: 'a file',
};

export async function operate(name: string, args: string[]): Promise<void> {
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  checkArgument(command !== undefined, `There is no command "${name}".`);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const needed = ARGUMENTS[name];
  checkArgument(
    positionals.length <= 1 && (!needed || positionals.length === 1),
    `${name} takes ${needed ?? 'no more words'}.`,
  );
  const url = process.env.DATABASE_URL;
  if (!url && !existsSync(join(values.data, 'ca.sqlite'))) {
    throw new Error(
      `There is no authority in ${values.data}. Name its folder with --data, or start one with: tinguin ca`,
    );
  }

  const db = await openAuthorityDatabase(values.data, url);
  try {
    const row = await readRow(db);
    const policy = { autoApprove: [], autoRenew: false, maxDays: row?.max_days ?? Infinity };
    const authority = await openAuthority(db, {
      folder: values.data,
      name: '',
      passphrase: process.env.TINGUIN_CA_PASSPHRASE || undefined,
      policy,
    });
    authority.crlUrl = row?.crl_url ?? undefined;
    console.log(escapeControls(await command(authority, positionals[0] ?? '', values)));
  } finally {
    await db.destroy();
  }
}
