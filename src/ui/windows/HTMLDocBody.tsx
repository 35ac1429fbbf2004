import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { t } from '../../protocol/language/words.ts';
import type { HTMLDoc } from '../../tinguin/windows/html-doc.ts';
import { Html } from '../html/Html.tsx';
import { useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { Content } from './Content.tsx';

function Page({ doc }: { doc: HTMLDoc }): ReactNode {
  const page = useStore(doc.store);
  switch (page.status) {
    case 'shown':
      if (page.html === '') return <p className="tg-hint">{t('This document is empty.')}</p>;
      return <Html html={page.html} baseUrl={page.baseUrl} />;
    case 'loading':
      return (
        <div className="tg-stack">
          <p>{t('Loading {address}', { address: page.url })}</p>
          <progress aria-label={t('Loading')} />
        </div>
      );
    case 'failed':
      return (
        <div className="tg-stack">
          <p className="tg-error" role="alert">
            {t('{address} could not be loaded.', { address: page.url })}{' '}
            <span lang="en">{page.problem}</span>
          </p>
          <div>
            <button
              type="button"
              className="tg-button"
              onClick={() => void doc.HTMLFromUrl(page.url)}
            >
              {t('Try again')}
            </button>
          </div>
        </div>
      );
  }
}

export function HTMLDocBody({ doc }: { doc: HTMLDoc }): ReactNode {
  return (
    <div className="tg-body" data-option="HTMLDoc" {...surface(useOption('HTMLDoc.Color'))}>
      <Content>
        <Page doc={doc} />
      </Content>
    </div>
  );
}
