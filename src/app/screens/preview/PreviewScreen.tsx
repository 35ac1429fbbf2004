import { useReducer, useState, type ReactNode } from 'react';
import { readAll } from '../../../primitives/data.ts';
import { MAX_REQUEST_BYTES } from '../../../protocol/limits.ts';
import { present } from '../../confirm/requests/present.ts';
import type { Presentation } from '../../confirm/requests/presentation.ts';
import { English } from '../parts/English.tsx';
import { Problem } from '../parts/controls.tsx';
import { DropZone } from '../parts/DropZone.tsx';
import { useWork } from '../parts/use-work.ts';
import { listChanges } from './list-changes.ts';
import { readDraft } from './read-draft.ts';
import './preview.css';

type Findings = ReturnType<typeof listChanges>;

/** Room for the largest request, in UTF-16 and indented. */
const MAX_FILE_BYTES = 4 * MAX_REQUEST_BYTES;

function Shown({ presentation: { approval, read } }: { presentation: Presentation }): ReactNode {
  // The signed words of a form follow its answers.
  const [, readAgain] = useReducer((count: number) => count + 1, 0);
  return (
    <div className="tg-preview-sides">
      <section className="tg-stack" aria-label="What the person sees" onChange={readAgain}>
        <h2>What the person sees</h2>
        <div className="tg-preview-sheet" translate="no">
          {approval.draw(approval) as ReactNode}
        </div>
      </section>
      <section className="tg-stack" aria-label="What is signed">
        <h2>What is signed</h2>
        <div className="tg-preview-sheet tg-preview-words" translate="no">
          {read().claims.shown}
        </div>
      </section>
    </div>
  );
}

function ChangeList({ findings: { refused, changed } }: { findings: Findings }): ReactNode {
  return (
    <section className="tg-stack" aria-label="What was changed">
      <h2>What was changed</h2>
      <ul className="tg-list tg-preview-changes">
        {refused.map((name) => (
          <li key={name} className="tg-line">
            <b>Refused: {name} cannot be shown faithfully</b>
          </li>
        ))}
        {changed.map(({ words, times }) => (
          <li key={words} className="tg-line">
            {words} <span className="tg-hint">{times.toLocaleString('en')} ×</span>
          </li>
        ))}
      </ul>
      <p className="tg-hint">Colours, fonts, sizes and positions are always TINGUIN&apos;s own.</p>
    </section>
  );
}

function Preview(): ReactNode {
  const [findings, setFindings] = useState<Findings>();
  const [presentation, setPresentation] = useState<Presentation>();
  const [run, problem] = useWork();

  async function preview(file: File): Promise<void> {
    setFindings(undefined);
    setPresentation(undefined);
    const request = readDraft(await readAll(file, MAX_FILE_BYTES));
    if (request.type !== 'payment') setFindings(listChanges(request));
    setPresentation(await present(request));
  }

  return (
    <div className="tg-screen tg-stack">
      <p>See a document, a form or a payment as a person would. Nothing is signed or sent.</p>
      <DropZone
        label="Drop or paste HTML, or a request's JSON"
        button="Preview"
        onFile={(file) => run(() => preview(file))}
      />
      <Problem text={problem} />
      {findings && <ChangeList findings={findings} />}
      {presentation && <Shown key={presentation.approval.id} presentation={presentation} />}
    </div>
  );
}

/** Shows an author what a request would look like. It needs no vault, and has no way to sign. */
export function PreviewScreen(): ReactNode {
  return (
    <English>
      <Preview />
    </English>
  );
}
