import { useState, type ReactNode } from 'react';
import { Button } from '../parts/controls.tsx';
import { Input, More } from '../parts/fields.tsx';
import { decryptOptions } from './job-options.ts';
import { sizeOf } from './in-worker.ts';
import type { FilesContext } from './prompts.ts';
import type { Done } from './Report.tsx';
import { useDestination, useExpansionLimit } from './use-destination.tsx';
import { checkedName, useJob } from './use-job.tsx';
import { isFile, useSelection } from './use-selection.tsx';

export function DecryptPage({ context }: { context: FilesContext }): ReactNode {
  const { selected, confirmed, fields, question } = useSelection('Decrypt');
  const [naming, setNaming] = useState('*');
  const [maxBytes, limitField] = useExpansionLimit();
  const destination = useDestination(sizeOf(selected), selected.filter(isFile));
  const { start, perform, isBusy, report } = useJob(context);

  async function decrypt(): Promise<Done> {
    const name = checkedName(naming, selected.filter(isFile).length > 1);
    const place = selected.length > 0 ? await destination.choose() : 'downloads';
    const files = (await confirmed()).filter(isFile);
    const options = await decryptOptions(context, { maxBytes: maxBytes() });
    return perform({ kind: 'decrypt', destination: place, options, files, naming: name });
  }

  return (
    <>
      {question}
      <div className="tg-stack" hidden={Boolean(question)}>
        <p>
          Your keys for files are tried, if they are unlocked. If a file has a passphrase, you are
          asked for it.
        </p>
        {fields}
        {destination.field}
        <More title="More options">
          <Input
            label="Name of each result"
            hint="* stands for the file's own name, without .age."
            value={naming}
            onChange={setNaming}
          />
          {limitField}
        </More>
        <div>
          <Button primary aria-disabled={isBusy} onClick={() => start(decrypt)}>
            Decrypt files
          </Button>
        </div>
      </div>
      {report}
    </>
  );
}
