import { useState, type ReactNode } from 'react';
import type { Registration, StoredCertificate } from '../../../certificates/certificate-store.ts';
import { findDer } from '../../../certificates/x509/der-files.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import {
  hasExpired,
  issuerOf,
  labelled,
  nameOf,
  STATUS_WORDS,
} from '../../prompts/certificate-words.ts';
import { askFirstInEnglish } from '../parts/ask.ts';
import { Button, Facts, englishTime, Heading, Problem, Row } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import {
  askToFetch,
  askToRenew,
  askToRevoke,
  askToTrust,
  type CertificatesContext,
} from './prompts.ts';
import { useWaiting } from './use-waiting.ts';

export function CertificateRow({
  certificate,
  isOwn,
  onClick,
}: {
  certificate: StoredCertificate;
  isOwn?: boolean;
  onClick: () => void;
}): ReactNode {
  const end = `${hasExpired(certificate) ? 'Expired' : 'Until'} ${englishTime(certificate.notAfter)}`;
  const words = [
    isOwn && 'Yours',
    certificate.isCA && 'An authority',
    `From ${issuerOf(certificate)}`,
    certificate.isRevoked ? 'Revoked' : end,
  ];
  return (
    <Row title={nameOf(certificate)} onClick={onClick}>
      {words.filter(Boolean).join(' · ')}
    </Row>
  );
}

interface CertificateViewProps {
  context: CertificatesContext;
  certificate: StoredCertificate;
  isStored: boolean;
  /** The vault has its secret key. */
  isOwn: boolean;
  /** Undefined if it can sign them. */
  whyNotForReceipts: string | undefined;
  /** The one that it was issued for, if this vault has it. */
  registration: Registration | undefined;
  onShow: (certificate: StoredCertificate | undefined) => void;
}

export function CertificateView({
  context,
  certificate,
  isStored,
  isOwn,
  whyNotForReceipts,
  registration,
  onShow,
}: CertificateViewProps): ReactNode {
  const { man, app, session } = context;
  const { subject, origins, pem, chain, isRevoked, change, isCA, status } = certificate;
  const [run, problem] = useWaiting(context);
  const [verdict, setVerdict] = useState<string>();
  const name = nameOf(certificate);
  // Only a TINGUIN authority takes a renewal or a revocation from here.
  const isManaged = isOwn && Boolean(registration ?? status ?? certificate.type);
  const act = (work: () => unknown) => () => {
    setVerdict(undefined);
    run(work);
  };

  async function check(): Promise<void> {
    await man.checkCertificate(certificate);
    const hasList = (await man.store.authorities()).some(
      ({ url, userDN }) => url && userDN === certificate.caDN,
    );
    setVerdict(
      hasList
        ? 'It is valid, and its authority has not revoked it.'
        : 'It is valid. Its authority has no address here, so revocation was not checked.',
    );
  }
  function showChanged(next: StoredCertificate | null): void {
    if (next) onShow(next);
    else setVerdict("The change waits for the authority's operator.");
  }
  function remove(): Promise<void> {
    const text = 'It goes from this vault only. That does not revoke it, and its key stays.';
    return askFirstInEnglish(
      app,
      { title: `Remove “${name}”?`, text, button: 'Remove', signal: session.signal },
      () => man.removeCertificate(certificate),
    );
  }

  return (
    <>
      <div>
        <Button onClick={() => onShow(undefined)}>‹ Back</Button>
      </div>
      <Heading>{name}</Heading>
      {(isRevoked || hasExpired(certificate)) && (
        <p className="tg-note">It {isRevoked ? 'is revoked' : 'has expired'}.</p>
      )}
      <Facts
        facts={{
          ...labelled(subject),
          Site: origins.length > 0 ? visibleLine(origins.join(', ')) : undefined,
          From: issuerOf(certificate),
          Valid: `${englishTime(certificate.notBefore)} to ${englishTime(certificate.notAfter)}`,
          For: isCA
            ? 'Issuing certificates'
            : { signature: 'Signing', encryption: 'Encrypting' }[certificate.scope],
          Checked: status && STATUS_WORDS[status],
          Serial: <span className="tg-code">{certificate.serialNo}</span>,
          'Key id': <span className="tg-code">{certificate.keyId}</span>,
          Fingerprint: <span className="tg-code">{certificate.fingerprint}</span>,
        }}
      />
      {isOwn && whyNotForReceipts && !isRevoked && !hasExpired(certificate) && (
        <p className="tg-note">It cannot sign receipts in your name. {whyNotForReceipts}</p>
      )}
      {isOwn && !whyNotForReceipts && (
        <p className="tg-hint">
          It can sign receipts in your name, for sites that trust its authority.
        </p>
      )}
      <Problem text={problem} />
      {verdict && (
        <p className="tg-good" role="status">
          {verdict}
        </p>
      )}
      <div className="tg-row">
        <Button onClick={act(check)}>Check</Button>
        {!isStored && <Button onClick={act(() => man.storeCertificate(certificate))}>Keep</Button>}
        {isCA && <Button onClick={act(() => askToTrust(context, certificate))}>Trust…</Button>}
        {isOwn && change && (
          <Button onClick={act(() => man.getChangedCertificate(certificate).then(showChanged))}>
            Ask about the change
          </Button>
        )}
        {isManaged && !isRevoked && !change && (
          <Button
            onClick={act(() => askToRenew(context, certificate, registration).then(showChanged))}
          >
            Renew…
          </Button>
        )}
        {isManaged && !isRevoked && (
          <Button
            onClick={act(() =>
              askToRevoke(context, (reason) => man.revokeCertificate(certificate, reason)),
            )}
          >
            Revoke…
          </Button>
        )}
        {isStored && (
          <Button onClick={act(() => remove().then(() => onShow(undefined)))}>Remove…</Button>
        )}
      </div>
      <div className="tg-links">
        <button type="button" onClick={() => saveFile(`${name}.pem`, pem)}>
          Save as PEM
        </button>
        <button
          type="button"
          onClick={() => saveFile(`${name}.der`, findDer(pem, 'certificate')[0] ?? '')}
        >
          Save as DER
        </button>
        {registration?.kind === 'person' && !isRevoked && (
          <button type="button" onClick={act(() => askToFetch(context, registration).then(onShow))}>
            Get one that says more or less…
          </button>
        )}
        {chain && (
          <button type="button" onClick={() => saveFile(`${name}.chain.pem`, pem + chain)}>
            Save with its chain
          </button>
        )}
      </div>
    </>
  );
}
