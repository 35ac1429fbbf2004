import { useState, type ReactNode } from 'react';
import type { Authority } from '../../../certificates/certificate-store.ts';
import { nameOf } from '../../prompts/certificate-words.ts';
import { askFirstInEnglish } from '../parts/ask.ts';
import { Button, Empty, Facts, Problem } from '../parts/controls.tsx';
import { Check } from '../parts/fields.tsx';
import { saveFile } from '../parts/save-file.ts';
import type { PageProps } from './holdings.ts';
import { askForAuthority, askToRegister, type CertificatesContext } from './prompts.ts';
import { useWaiting } from './use-waiting.ts';

function AuthorityCard({
  context,
  authority,
  onRegistered,
}: {
  context: CertificatesContext;
  authority: Authority;
  onRegistered: () => void;
}): ReactNode {
  const { man, app, session } = context;
  const [run, problem] = useWaiting(context);
  const [trust, setTrust] = useState({ people: authority.people, sites: authority.sites });
  const name = nameOf(authority);

  async function change(next: typeof trust): Promise<void> {
    setTrust(next);
    await man.installTrustedPK(authority, next).catch((error: unknown) => {
      setTrust(trust);
      throw error;
    });
    app.manager.setStatusText(`Your trust in ${name} is saved.`);
  }
  function remove(): Promise<void> {
    const text =
      'Its certificates will no longer count here, and you cannot renew or revoke yours until you add it again.';
    return askFirstInEnglish(
      app,
      { title: `Remove “${name}”?`, text, button: 'Remove', signal: session.signal },
      () => man.removeTrustedPK(authority),
    );
  }

  return (
    <section className="tg-card" aria-label={name}>
      <h2 dir="auto">{name}</h2>
      <Facts
        facts={{
          Address: authority.url ?? 'None, so revocation is not checked',
          Fingerprint: <span className="tg-code">{authority.fingerprint}</span>,
        }}
      />
      <Check
        label="Trust it to name people"
        value={trust.people}
        onChange={(people) => run(() => change({ ...trust, people }))}
      />
      <Check
        label="Trust it to name sites"
        hint="It can then vouch for the server of any site that you send secrets to."
        value={trust.sites}
        onChange={(sites) => run(() => change({ ...trust, sites }))}
      />
      <Problem text={problem} />
      <div className="tg-links">
        {authority.url && (
          <button
            type="button"
            onClick={() => run(() => askToRegister(context, authority, 'site').then(onRegistered))}
          >
            Register a site…
          </button>
        )}
        <button type="button" onClick={() => saveFile(`${name}.pem`, authority.pem)}>
          Save its certificate
        </button>
        <button type="button" onClick={() => run(remove)}>
          Remove…
        </button>
      </div>
    </section>
  );
}

export function AuthoritiesPage({
  context,
  holdings: { authorities },
  onRegistered,
}: PageProps & { onRegistered: () => void }): ReactNode {
  const [run, problem] = useWaiting(context);
  return (
    <>
      <div>
        <Button primary onClick={() => run(() => askForAuthority(context, authorities))}>
          Add an authority…
        </Button>
      </div>
      <Problem text={problem} />
      {authorities.length === 0 && (
        <Empty title="You trust no authority yet">
          <p>
            An authority checks names and issues certificates. Add one by its address, or import its
            certificate.
          </p>
        </Empty>
      )}
      {authorities.map((each) => (
        <AuthorityCard
          key={each.fingerprint}
          context={context}
          authority={each}
          onRegistered={onRegistered}
        />
      ))}
    </>
  );
}
