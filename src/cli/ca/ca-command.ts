import { createServer } from 'node:http';
import { parseArgs } from 'node:util';
import { getRequestListener } from '@hono/node-server';
import {
  foundAuthority,
  noteStart,
  openAuthority,
  type Settings,
} from '../../authority/authority.ts';
import { openAuthorityDatabase } from '../../authority/database.ts';
import { caRoutes } from '../../authority/routes.ts';
import { checkFields } from '../../authority/templates.ts';
import { TEMPLATE_KINDS } from '../../certificates/ca-messages.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { checkAddress, checkOrigin, listen } from '../listen.ts';
import { DEFAULT_FOLDER, operate, wholeNumber } from './operator-command.ts';

const REQUEST_TIMEOUT_MS = 20_000;

async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      data: { type: 'string', default: DEFAULT_FOLDER },
      port: { type: 'string', default: '4102' },
      host: { type: 'string', default: '127.0.0.1' },
      url: { type: 'string' },
      name: { type: 'string', default: 'TINGUIN Authority' },
      'auto-approve': { type: 'string', multiple: true, default: [] },
      'hold-renewals': { type: 'boolean', default: false },
      'max-days': { type: 'string', default: '825' },
      rate: { type: 'string', default: '300' },
      proxies: { type: 'string' },
      'behind-proxy': { type: 'boolean', default: false },
    },
  });
  const { data: folder, host, port, url, 'auto-approve': autoApprove } = values;
  checkAddress(host, port);
  if (url !== undefined) checkOrigin('url', url);
  checkArgument(
    autoApprove.every((kind) => TEMPLATE_KINDS.some((known) => known === kind)),
    '--auto-approve takes person or site.',
  );
  const limits = {
    callsPerMinute: wholeNumber('rate', values.rate),
    proxies:
      values.proxies === undefined
        ? Number(values['behind-proxy'])
        : wholeNumber('proxies', values.proxies),
  };
  const settings: Settings = {
    folder,
    name: checkFields('authority', { name: values.name }).name ?? '',
    passphrase: process.env.TINGUIN_CA_PASSPHRASE || undefined,
    policy: {
      autoApprove,
      autoRenew: !values['hold-renewals'],
      maxDays: wholeNumber('max-days', values['max-days']),
    },
  };

  const db = await openAuthorityDatabase(folder, process.env.DATABASE_URL);
  try {
    const token = await foundAuthority(db, settings);
    // Printed before anything else can fail, since it is never shown again.
    if (token) console.log(`Operator token, shown only now: ${token}`);
    const authority = await openAuthority(db, settings);
    if (!settings.passphrase)
      console.error(
        `Warning: the key in ${folder} is not encrypted. Set TINGUIN_CA_PASSPHRASE to encrypt it.`,
      );
    const handle = getRequestListener(caRoutes(authority, limits).fetch);
    const server = createServer(
      { requestTimeout: REQUEST_TIMEOUT_MS },
      (request, response) => void handle(request, response),
    );
    const origin = await listen(server, host, port);
    authority.crlUrl = `${url ?? origin}/crl`;
    await noteStart(authority).catch((error: unknown) => {
      server.close();
      throw error;
    });
    console.log(
      `SHA-256 fingerprint: ${authority.certificate.fingerprint}\nThe authority is at ${origin}`,
    );
  } catch (error) {
    await db.destroy();
    throw error;
  }
}

export function ca(args: string[]): Promise<void> {
  const [first] = args;
  return first === undefined || first.startsWith('-') ? run(args) : operate(first, args.slice(1));
}
