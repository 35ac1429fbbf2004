import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { cryptoManOver } from '../../../crypto/cryptoman.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import { describeChoice } from '../../prompts/choose-key.ts';
import { Button, Damaged, Empty, Problem, Row, StaysHere } from '../parts/controls.tsx';
import { ListHead } from '../parts/ListHead.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { lockedEnglishScreen, useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToImport } from './import-prompts.ts';
import { KeyView } from './KeyView.tsx';
import { askToGenerate } from './prompts.ts';

function Keys({ app, session }: ScreenProps): ReactNode {
  const context = useMemo(
    () => ({ app, cryptoMan: cryptoManOver(app.vault), signal: session.signal }),
    [app, session],
  );
  const load = useCallback(() => context.cryptoMan.listKeys(), [context]);
  const { value, problem: failure } = useLoaded(load, useFreshness({ app, session }));
  const [run, problem] = useWork();
  const [openId, setOpenId] = useState<string>();
  const open = value?.keys.find(({ id }) => id === openId);
  if (open)
    return <KeyView context={context} keyInfo={open} onClose={() => setOpenId(undefined)} />;

  function show(keys: CryptoKeyInfo[]): void {
    if (keys.length === 1) setOpenId(keys[0]?.id);
  }

  return (
    <>
      <ListHead
        dropLabel="Drop or paste a key here: PEM, DER, JWK, PKCS#12 or OpenSSH"
        run={run}
        onImport={async (file) => show(await askToImport(context, file))}
      >
        <Button primary onClick={() => run(async () => show([await askToGenerate(context)]))}>
          Make a key…
        </Button>
      </ListHead>
      <Problem text={problem ?? failure} />
      <Damaged names={value?.damaged ?? []} />
      {value?.keys.length === 0 && (
        <Empty title="No keys of your own yet">
          <p>Make one to sign texts and files, or import someone's public key to check theirs.</p>
        </Empty>
      )}
      <ul className="tg-list">
        {value?.keys.map((key) => (
          <Row key={key.id} title={key.name} onClick={() => setOpenId(key.id)}>
            {describeChoice(key)}
            {key.type === 'public' && ' · public key only'}
          </Row>
        ))}
      </ul>
      <StaysHere what="Your own keys" />
      <p className="tg-hint">
        Sites' keys are under Receipts, Sites. They sign only receipts. Keys for files are under
        Files.
      </p>
      <div className="tg-links">
        <button
          type="button"
          onClick={() =>
            run(async () =>
              show([await (await import('./legacy/add-key.ts')).askForLegacyKey(context)]),
            )
          }
        >
          Add a legacy key…
        </button>
      </div>
    </>
  );
}

export const KeysScreen = lockedEnglishScreen('your keys', Keys);
