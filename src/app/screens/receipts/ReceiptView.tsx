import { useCallback, useEffect, useId, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { useStore } from 'zustand';
import { msg, t } from '../../../protocol/language/words.ts';
import type { ReceiptClaims } from '../../../protocol/receipt.ts';
import { escapeControls, visibleLine } from '../../../protocol/text/visible-text.ts';
import { listKeys } from '../../../vault/keys/index.ts';
import { isOwnSiteKey } from '../../../vault/sites/index.ts';
import type { App } from '../../context/app.ts';
import { Button, Facts, formatTime, Heading } from '../parts/controls.tsx';
import { useLoaded } from '../parts/use-work.ts';
import { ClaimedPayment } from './ClaimedPayment.tsx';
import { WithAmounts } from './WithAmounts.tsx';
import './receipts.css';

interface ReceiptViewProps {
  app: App;
  title: string;
  /** The claims may come from anyone, so their invisible characters are spelt out when shown. */
  claims: ReceiptClaims;
  verdict: string | undefined;
  /** More buttons. */
  children?: ReactNode;
}

function useKeyOwner({ vault }: App, { aud, sub }: ReceiptClaims): string | undefined {
  const status = useStore(vault.state, (state) => state.status);
  const find = useCallback(async () => {
    if (status === 'locked') return t('Unlock your keys to see whether it is one of yours.');
    const keys = status === 'unlocked' ? (await listKeys(vault)).items : [];
    const own = keys.find(({ fingerprint, type }) => fingerprint === sub && type === 'secret');
    if (own) return t('This is your key “{name}”.', { name: own.name });
    return status === 'unlocked' && (await isOwnSiteKey(vault, aud, sub))
      ? t('This is your key for {origin}.', { origin: visibleLine(aud) })
      : t(
          'This key is unknown to this vault. Anyone can make a key, so it does not say who signed.',
        );
  }, [vault, status, aud, sub]);
  return useLoaded(find).value;
}

/** Prints `children` alone, from outside the window's frames, which would clip them. */
function Printout({ children, onDone }: { children: ReactNode; onDone: () => void }): ReactNode {
  useEffect(() => {
    addEventListener('afterprint', onDone);
    print();
    return () => removeEventListener('afterprint', onDone);
  }, [onDone]);
  return createPortal(<div className="tg-printout">{children}</div>, document.body);
}

export function ReceiptView({
  app,
  title,
  claims,
  verdict,
  children,
}: ReceiptViewProps): ReactNode {
  const owner = useKeyOwner(app, claims);
  const wordsId = useId();
  const [printing, setPrinting] = useState(0);
  const endPrinting = useCallback(() => setPrinting(0), []);

  const facts = (
    <Facts
      facts={{
        [msg('Site')]: <bdi dir="ltr">{visibleLine(claims.aud)}</bdi>,
        // Translators: The time of signing follows.
        [msg('Signed')]: t("{time}, by the signer's clock", {
          time: formatTime(claims.iat * 1000),
        }),
        // Translators: The web address of the TINGUIN that made the receipt follows.
        [msg('TINGUIN at')]: <bdi dir="ltr">{visibleLine(claims.iss)}</bdi>,
        // Translators: A cryptographic key.
        [msg('Key')]: (
          <>
            <bdi dir="ltr" className="tg-code">
              {claims.sub}
            </bdi>
            <br />
            {owner}
          </>
        ),
        [msg('Receipt id')]: (
          <bdi dir="ltr" className="tg-code">
            {visibleLine(claims.jti)}
          </bdi>
        ),
      }}
    />
  );
  const payment = claims.payment && (
    <ClaimedPayment payment={claims.payment} shown={claims.shown} />
  );
  const words = (
    <div className="tg-shown" translate="no">
      {claims.payment ? (
        <WithAmounts text={escapeControls(claims.shown)} />
      ) : (
        escapeControls(claims.shown)
      )}
    </div>
  );

  return (
    <section className="tg-stack" aria-label={t('Receipt')}>
      <Heading key={claims.jti}>{title}</Heading>
      {verdict && <p className="tg-good">{verdict}</p>}
      {payment}
      <h3 id={wordsId}>{t('The words that were signed')}</h3>
      <div className="tg-words" role="group" aria-labelledby={wordsId} tabIndex={0}>
        {words}
      </div>
      {facts}
      <div className="tg-row">
        <Button onClick={() => setPrinting(printing + 1)}>{t('Print')}</Button>
        {children}
      </div>
      {printing > 0 && (
        <Printout key={printing} onDone={endPrinting}>
          <h1>{t('TINGUIN receipt')}</h1>
          <p>{verdict ?? t('This receipt was not verified.')}</p>
          {payment}
          {facts}
          {words}
        </Printout>
      )}
    </section>
  );
}
