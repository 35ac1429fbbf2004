import type { ReactNode } from 'react';
import { traitsOf } from '../../../primitives/algorithms.ts';
import { onDemand } from '../../../ui/on-demand.tsx';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import { describeChoice } from '../../prompts/choose-key.ts';
import { Button, Facts, englishTime, Heading, Problem } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import { useWork } from '../parts/use-work.ts';
import { askToDelete, askToExport, askToRename, type KeysContext } from './prompts.ts';
import { SignatureForm } from './SignatureForm.tsx';

const LegacyForm = onDemand(async () => (await import('./legacy/LegacyForm.tsx')).LegacyForm);

const HELD = {
  secret: 'Both halves',
  public: 'The public half only',
  symmetric: 'A shared secret',
};

interface KeyViewProps {
  context: KeysContext;
  keyInfo: CryptoKeyInfo;
  onClose: () => void;
}

export function KeyView({ context, keyInfo: key, onClose }: KeyViewProps): ReactNode {
  const { cryptoMan, app } = context;
  const [run, problem] = useWork();

  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(await cryptoMan.exportPublicKey(key));
    app.manager.setStatusText('The public key is on the clipboard.');
  }
  const save = async (): Promise<void> =>
    saveFile(`${key.name}.pub.pem`, await cryptoMan.exportPublicKey(key));

  return (
    <>
      <div>
        <Button onClick={onClose}>‹ All keys</Button>
      </div>
      <Heading key={key.id}>{key.name}</Heading>
      <Facts
        facts={{
          Kind: describeChoice(key),
          'You have': HELD[key.type],
          Added: englishTime(key.createdAt),
          Fingerprint: <span className="tg-code">{key.fingerprint}</span>,
          Id: <span className="tg-code">{key.id}</span>,
        }}
      />
      <Problem text={problem} />
      <div className="tg-row">
        {key.publicKey && <Button onClick={() => run(copy)}>Copy public key</Button>}
        {key.publicKey && <Button onClick={() => run(save)}>Save public key</Button>}
        {key.type !== 'public' && (
          <Button onClick={() => run(() => askToExport(context, key))}>Export secret key…</Button>
        )}
        <Button onClick={() => run(() => askToRename(context, key))}>Rename…</Button>
        <Button onClick={() => run(() => askToDelete(context, key).then(onClose))}>Delete…</Button>
      </div>
      {traitsOf(key.algorithm).service === 'legacy' && (
        <LegacyForm cryptoMan={cryptoMan} keyInfo={key} />
      )}
      {traitsOf(key.algorithm).service === 'signature' && (
        <SignatureForm cryptoMan={cryptoMan} keyInfo={key} />
      )}
    </>
  );
}
