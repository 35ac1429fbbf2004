import { useState, type ReactNode } from 'react';
import type { StoredCertificate } from '../../../certificates/certificate-store.ts';
import { Button, counted, Problem } from '../parts/controls.tsx';
import { Check, Input, Select } from '../parts/fields.tsx';
import { CertificateRow } from './CertificateView.tsx';
import type { PageProps } from './holdings.ts';
import { useWaiting } from './use-waiting.ts';

export function SearchPage({ context, onShow }: PageProps): ReactNode {
  const [partial, setPartial] = useState({
    userDN: '',
    caDN: '',
    keyId: '',
    serialNo: '',
    scope: '',
  });
  const [asksAuthorities, setAsksAuthorities] = useState(true);
  const [found, setFound] = useState<StoredCertificate[]>();
  const [run, problem] = useWaiting(context);
  const bind = (
    name: keyof typeof partial,
  ): { value: string; onChange: (value: string) => void } => ({
    value: partial[name],
    onChange: (value) => setPartial({ ...partial, [name]: value }),
  });

  return (
    <>
      <form
        className="tg-stack"
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          setFound(undefined);
          run(async () => setFound(await context.man.getCertificate(partial, !asksAuthorities)));
        }}
      >
        <p className="tg-hint">Fill in what you know. A final * stands for any ending.</p>
        <div className="tg-columns">
          <Input label="Holder" {...bind('userDN')} />
          <Input label="Authority" {...bind('caDN')} />
          <Input label="Key id" {...bind('keyId')} />
          <Input label="Serial" {...bind('serialNo')} />
          <Select
            label="For"
            options={{ '': 'Anything', signature: 'Signing', encryption: 'Encrypting' }}
            {...bind('scope')}
          />
        </div>
        <Check
          label="Ask my authorities too"
          value={asksAuthorities}
          onChange={setAsksAuthorities}
        />
        <div>
          <Button primary type="submit">
            Find
          </Button>
        </div>
      </form>
      <Problem text={problem} />
      <p role="status">{found && `${counted(found.length, 'certificate')} found.`}</p>
      <ul className="tg-list">
        {found?.map((each) => (
          <CertificateRow key={each.fingerprint} certificate={each} onClick={() => onShow(each)} />
        ))}
      </ul>
    </>
  );
}
