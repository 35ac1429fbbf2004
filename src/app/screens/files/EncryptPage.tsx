import { useState, type ReactNode } from 'react';
import type { FileKeyInfo } from '../../../files/file-keys.ts';
import { Button } from '../parts/controls.tsx';
import { Check, Input, More, Select, toggled } from '../parts/fields.tsx';
import { sizeOf } from './in-worker.ts';
import { encryptOptions } from './job-options.ts';
import { askForWriting } from './pick.ts';
import { askForNewPassphrase, askToGenerate, type FilesContext } from './prompts.ts';
import type { Done } from './Report.tsx';
import { useDestination } from './use-destination.tsx';
import { checkedName, useJob } from './use-job.tsx';
import { isFile, useSelection } from './use-selection.tsx';

interface EncryptPageProps {
  context: FilesContext;
  known: FileKeyInfo[];
  /** The vault is unlocked. */
  hasKeys: boolean;
  /** All files go into one save set. */
  asSet: boolean;
}

const ERASING =
  'Each is deleted only after its copy was read back and decrypted. A browser cannot erase the blocks on the disk.';

export function EncryptPage({ context, known, hasKeys, asSet }: EncryptPageProps): ReactNode {
  const { selected, confirmed, fields, question } = useSelection(asSet ? 'Add' : 'Encrypt');
  const files = selected.filter(isFile);
  const [wishedLock, setLock] = useState<'keys' | 'passphrase'>('keys');
  const lock = hasKeys ? wishedLock : 'passphrase';
  const [ticked, setTicked] = useState<string[]>();
  const [compress, setCompress] = useState(asSet);
  const [armor, setArmor] = useState(false);
  const [naming, setNaming] = useState(asSet ? 'save-set' : '*.age');
  const [wishesDeleting, setWishesDeleting] = useState(false);
  const destination = useDestination(sizeOf(files) * (armor ? 1.36 : 1), asSet ? [] : files);
  const { start, perform, isBusy, report } = useJob(context);

  const first = known.find(({ isOwn }) => isOwn);
  const chosen =
    lock === 'keys' ? known.filter((key) => ticked?.includes(key.recipient) ?? key === first) : [];
  const recipients = chosen.map(({ recipient }) => recipient);
  const obstacle =
    (!files.some(({ parent }) => parent) &&
      'This needs a folder that the browser gives access to.') ||
    (destination.place === 'downloads' && 'A download cannot be read back and checked.') ||
    (!chosen.some(({ isBackedUp }) => isBackedUp) &&
      'This needs a key of yours that is in a backup.');
  const deletes = wishesDeleting && !obstacle && !asSet;

  async function encrypt(): Promise<Done> {
    if (lock === 'keys' && chosen.length === 0)
      throw new Error('Tick a key, make one, or use a passphrase.');
    const name = checkedName(naming, !asSet && files.length > 1);
    const place = selected.length > 0 ? await destination.choose() : 'downloads';
    if (deletes) await askForWriting(files);
    const entries = await confirmed();
    const passphrase = lock === 'passphrase' ? await askForNewPassphrase(context) : undefined;
    const options = await encryptOptions(context, { recipients, passphrase, compress, armor });
    if (asSet) {
      return perform({
        kind: 'pack',
        destination: place,
        options,
        entries,
        name: `${name}.tar${compress ? '.gz' : ''}.age`,
      });
    }
    const deleteWith = deletes ? await context.keys.forDecrypting() : undefined;
    return perform({
      kind: 'encrypt',
      destination: place,
      options,
      files: entries.filter(isFile),
      naming: name,
      deleteWith,
    });
  }

  async function makeKey(): Promise<undefined> {
    setTicked([...recipients, await askToGenerate(context)]);
  }

  return (
    <>
      {question}
      <div className="tg-stack" hidden={Boolean(question)}>
        {asSet && (
          <p>A save set is one encrypted file that holds many, with their names and times.</p>
        )}
        {fields}
        <Select
          label="Encrypt with"
          value={lock}
          onChange={setLock}
          options={{ keys: hasKeys && 'Keys', passphrase: 'A passphrase, for this one use' }}
        />
        {lock === 'keys' && (
          <div role="group" aria-label="Keys">
            {known.map(({ name, recipient, isOwn }) => (
              <Check
                key={recipient}
                label={isOwn ? `${name} (yours)` : name}
                value={recipients.includes(recipient)}
                onChange={(isOn) => setTicked(toggled(recipients, recipient, isOn))}
              />
            ))}
            {!first && <Button onClick={() => start(makeKey)}>Make a key…</Button>}
          </div>
        )}
        {chosen.length > 0 && !chosen.some(({ isOwn }) => isOwn) && (
          <p className="tg-note">
            None of these keys is yours, so you will not be able to open the result.
          </p>
        )}
        {destination.field}
        <More title="More options">
          <Input
            label={asSet ? 'Name of the set' : 'Name of each result'}
            hint={asSet ? undefined : "* stands for the file's own name."}
            value={naming}
            onChange={setNaming}
          />
          <Check label="Compress" value={compress} onChange={setCompress} />
          <Check label="Armor: save as text, for mail" value={armor} onChange={setArmor} />
          {!asSet && (
            <Check
              label="Delete the originals"
              hint={obstacle || ERASING}
              disabled={Boolean(obstacle)}
              value={deletes}
              onChange={setWishesDeleting}
            />
          )}
        </More>
        <div>
          <Button primary aria-disabled={isBusy} onClick={() => start(encrypt)}>
            {asSet ? 'Make the set' : deletes ? 'Encrypt and delete' : 'Encrypt files'}
          </Button>
        </div>
      </div>
      {report}
    </>
  );
}
