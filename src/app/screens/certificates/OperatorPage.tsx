import { useState, type ReactNode } from 'react';
import * as v from 'valibot';
import { CaClient } from '../../../certificates/ca-client.ts';
import { deskSchema, issuedSchema, type Desk } from '../../../certificates/ca-messages.ts';
import { readCertificates, type Certificate } from '../../../certificates/x509/certificate.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { labelled, nameOf } from '../../prompts/certificate-words.ts';
import { refuseVaultPassword } from '../../prompts/typed-text.ts';
import { ask } from '../parts/ask.ts';
import { Button, Empty, Facts, englishTime, Problem } from '../parts/controls.tsx';
import { Input, More } from '../parts/fields.tsx';
import type { PageProps } from './holdings.ts';
import {
  ASKING,
  askToRevoke,
  choicesOf,
  suggestedAuthorities,
  type CertificatesContext,
} from './prompts.ts';
import { useWaiting } from './use-waiting.ts';

/** The operator's token is kept only in memory, until the screen closes or the vault locks. */
interface Line {
  client: CaClient;
  operatorToken: string;
}

const readDesk = ({ client, operatorToken }: Line): Promise<Desk> =>
  client.json(deskSchema, { path: '/operator/desk', operatorToken });

const post = ({ client, operatorToken }: Line, path: string, body: object): Promise<unknown> =>
  client.bytes({ method: 'POST', path: `/operator/${path}`, body, operatorToken });

async function askForToken(
  context: CertificatesContext,
  known: string | undefined,
): Promise<[Line, Desk]> {
  const dialog = new FreeDialog('Operate an authority');
  const address = dialog.addEditField(
    'Address',
    known ?? (await suggestedAuthorities())[0] ?? '',
    true,
    true,
  );
  const token = dialog
    .addPasswordField('Operator token', '', true, true)
    .setHint('The authority printed it at its first start.');
  dialog.endDialog('Open', 'Cancel');
  async function open(): Promise<[Line, Desk]> {
    await refuseVaultPassword(context.app, [token.getValue()], context.session.signal);
    const line = { client: new CaClient(address.getValue()), operatorToken: token.getValue() };
    return [line, await readDesk(line)];
  }
  return ask(context, dialog, open, ASKING);
}

function askToDecide(
  context: CertificatesContext,
  line: Line,
  id: string,
  isApproved: boolean,
): Promise<unknown> {
  const dialog = new FreeDialog(isApproved ? 'Approve it?' : 'Reject it?');
  const how = isApproved
    ? dialog.addRadioGroup(
        'You checked the names',
        choicesOf({
          electronic: 'From afar',
          notary: 'In person',
          'point-and-click': 'Not at all',
        }),
      )
    : undefined;
  const note = dialog.addEditField('A note for the holder', '', false, true);
  dialog.endDialog(isApproved ? 'Yes, approve' : 'Yes, reject', 'Cancel');
  const body = (): object => ({ status: how?.selected()?.key, note: note.getValue() || undefined });
  return ask(
    context,
    dialog,
    () => post(line, `${isApproved ? 'approve' : 'reject'}/${encodeURIComponent(id)}`, body()),
    ASKING,
  );
}

async function issuedTo(
  { client }: Line,
  name: string,
): Promise<(Certificate & { isRevoked: boolean })[]> {
  const query = new URLSearchParams({ userDN: `${name.trim().replace(/\*$/, '')}*` });
  const found = await client.json(v.array(issuedSchema), { path: `/certificates?${query}` });
  return Promise.all(
    found.map(async ({ pem, revokedAt }) => ({
      ...(await readCertificates(pem))[0],
      isRevoked: revokedAt !== undefined,
    })),
  );
}

function waitingOn({
  registrations,
  changes,
}: Desk): { id: string; title: string; facts: Record<string, ReactNode> }[] {
  return [
    ...registrations.map(({ serialNo, kind, fields, keyId, createdAt }) => ({
      id: serialNo,
      title: `Registration of a ${kind}`,
      facts: {
        ...labelled(fields),
        Number: serialNo,
        'Key id': <span className="tg-code">{visibleLine(keyId)}</span>,
        Sent: englishTime(createdAt),
      },
    })),
    ...changes.map(({ id, from, change: { fields, notAfter } }) => ({
      id,
      title: 'Change to a certificate',
      facts: {
        Was: visibleLine(Object.values(from).join(', ')),
        ...labelled(fields ?? {}),
        Until: notAfter ? englishTime(notAfter) : 'The usual time',
      },
    })),
  ];
}

export function OperatorPage({ context, holdings }: PageProps): ReactNode {
  const [[line, desk] = [], setOpened] = useState<[Line, Desk]>();
  const [name, setName] = useState('');
  const [issued, setIssued] = useState<Awaited<ReturnType<typeof issuedTo>>>();
  const [run, problem] = useWaiting(context);
  if (!line || !desk) {
    return (
      <Empty title="For those who run an authority">
        <p>With its operator token, you approve registrations and revoke certificates here.</p>
        <Problem text={problem} />
        <Button
          primary
          onClick={() =>
            run(async () =>
              setOpened(
                await askForToken(context, holdings.authorities.find(({ url }) => url)?.url),
              ),
            )
          }
        >
          Enter token…
        </Button>
      </Empty>
    );
  }
  const act = (work: () => unknown) => () =>
    run(async () => {
      await work();
      setOpened([line, await readDesk(line)]);
      setIssued(await issuedTo(line, name));
    });
  const waiting = waitingOn(desk);

  return (
    <>
      <div className="tg-line">
        <h2>{line.client.origin}</h2>
        <Button onClick={act(() => undefined)}>Refresh</Button>
      </div>
      <Problem text={problem} />
      {waiting.length === 0 && <p>Nothing waits for a decision.</p>}
      {waiting.map(({ id, title, facts }) => (
        <section key={id} className="tg-card" aria-label={title}>
          <h3>{visibleLine(title)}</h3>
          <Facts facts={facts} />
          <div className="tg-row">
            <Button onClick={act(() => askToDecide(context, line, id, true))}>Approve…</Button>
            <Button onClick={act(() => askToDecide(context, line, id, false))}>Reject…</Button>
          </div>
        </section>
      ))}
      <Input
        label="Certificates of"
        placeholder="The start of a name"
        value={name}
        onChange={setName}
      />
      <div>
        <Button onClick={act(() => undefined)}>List them</Button>
      </div>
      {issued?.length === 0 && <p>No certificate matches.</p>}
      <ul className="tg-list">
        {issued?.map((each) => (
          <li key={each.serialNo} className="tg-line">
            <div>
              <bdi>{nameOf(each)}</bdi>
              <p className="tg-hint">{each.serialNo}</p>
            </div>
            {each.isRevoked ? (
              <span className="tg-badge">Revoked</span>
            ) : (
              <Button
                onClick={act(() =>
                  askToRevoke(context, (reason) =>
                    post(line, `revoke/${each.serialNo}`, { reason }),
                  ),
                )}
              >
                Revoke…
              </Button>
            )}
          </li>
        ))}
      </ul>
      <More title="The latest decisions">
        {desk.log.map(({ at, actor, action, target, detail }, i) => (
          <p key={i} className="tg-hint">
            {englishTime(at)}: {visibleLine(`${actor} ${action} ${target} ${detail}`)}
          </p>
        ))}
      </More>
    </>
  );
}
