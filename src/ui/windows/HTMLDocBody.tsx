import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import type { HTMLDoc } from '../../tinguin/windows/html-doc.ts';
import { Html } from '../html/Html.tsx';
import { useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { Content } from './Content.tsx';

function Page({ doc }: { doc: HTMLDoc }): ReactNode {
  const page = useStore(doc.store);
  switch (page.status) {
    case 'shown':
      if (page.html === '') return <p className="tg-hint">This document is empty.</p>;
      return <Html html={page.html} baseUrl={page.baseUrl} />;
    case 'loading':
      return (
        <div className="tg-stack">
          <p>Loading {page.url}</p>
          <progress aria-label="Loading" />
        </div>
      );
    case 'failed':
      return (
        <div className="tg-stack">
          <p className="tg-error" role="alert">
            {page.url} could not be loaded. {page.problem}
          </p>
          <div>
            <button
              type="button"
              className="tg-button"
              onClick={() => void doc.HTMLFromUrl(page.url)}
            >
              Try again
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
