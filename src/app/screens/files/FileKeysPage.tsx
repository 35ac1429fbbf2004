import type { ReactNode } from 'react';
import type { FileKeyInfo } from '../../../files/file-keys.ts';
import { Button, Empty, Problem, StaysHere } from '../parts/controls.tsx';
import { ListHead } from '../parts/ListHead.tsx';
import { useWork } from '../parts/use-work.ts';
import {
  askToDelete,
  askToExport,
  askToGenerate,
  askToImport,
  askToRename,
  type FilesContext,
} from './prompts.ts';

/** A post-quantum public key has some 2,000 characters. */
const shortened = (recipient: string): string =>
  recipient.length > 80 ? `${recipient.slice(0, 30)}…${recipient.slice(-30)}` : recipient;

function describe({ isOwn, isBackedUp, recipient }: FileKeyInfo): string {
  const own = isBackedUp ? 'Yours, and in a backup' : 'Yours, and not backed up yet';
  return `${isOwn ? own : "Someone's public key"} · ${recipient.startsWith('age1pq1') ? 'Post-quantum' : 'Classic'}`;
}

export function FileKeysPage({
  context,
  known,
}: {
  context: FilesContext;
  known: FileKeyInfo[];
}): ReactNode {
  const [run, problem] = useWork();

  async function copy({ recipient }: FileKeyInfo): Promise<void> {
    await navigator.clipboard.writeText(recipient);
    context.app.manager.setStatusText(
      'The public key is on the clipboard. With it, others can encrypt files for its owner.',
    );
  }

  return (
    <>
      <ListHead
        dropLabel="Drop or paste an age identity, or someone's public key"
        run={run}
        onImport={(file) => askToImport(context, file)}
      >
        <Button primary onClick={() => run(() => askToGenerate(context))}>
          Make a key…
        </Button>
        <Button onClick={() => run(() => askToGenerate(context, true))}>From a phrase…</Button>
      </ListHead>
      <Problem text={problem} />
      {known.length === 0 && (
        <Empty title="No keys for files yet">
          <p>Make one for your own files, or import someone's public key to encrypt for them.</p>
        </Empty>
      )}
      {known.map((key) => (
        <section key={key.recipient} className="tg-card" aria-label={key.name}>
          <h2 dir="auto">{key.name}</h2>
          <p className="tg-hint">{describe(key)}</p>
          <p className="tg-code">{shortened(key.recipient)}</p>
          <div className="tg-links">
            <button type="button" onClick={() => run(() => copy(key))}>
              Copy public key
            </button>
            {key.isOwn && (
              <button type="button" onClick={() => run(() => askToExport(context, key))}>
                Export…
              </button>
            )}
            <button type="button" onClick={() => run(() => askToRename(context, key))}>
              Rename…
            </button>
            <button type="button" onClick={() => run(() => askToDelete(context, key))}>
              Delete…
            </button>
          </div>
        </section>
      ))}
      <StaysHere what="Keys for files" />
    </>
  );
}
