import { systemRandom } from '../../primitives/random.ts';
import { problem } from '../../protocol/language/problems.ts';
import { getUnlessDamaged } from '../records/user-records.ts';
import { deriveMark } from '../roots/derive-mark.ts';
import { idOfRoot, rootOfPasskey } from '../roots/derive.ts';
import { newRoot, only, ROOTS_RECORD, rootsSchema, type Root } from '../roots/roots.ts';
import type { Vault } from '../vault.ts';
import { newUserId, storeNewVault } from './create-keyring.ts';
import { openWithPasskey, wrapForPasskey, type PasskeyAnswer } from './passkey-key.ts';

/**
 * @throws `unsupported` for a format 1 passkey. Deriving a root from it would give the person keys
 * that no site knows.
 */
export async function rootFrom({
  id,
  secret,
  isSynced = false,
  onlyUnlocks,
}: PasskeyAnswer): Promise<Root> {
  if (!onlyUnlocks) return newRoot(await rootOfPasskey(secret), { id, isSynced });
  throw problem(
    'unsupported',
    'That passkey is of an older kind, which only unlocks the browser where it was added. It holds no keys, so restore a backup.',
  );
}

/** Makes the vault from a passkey alone. On every device it gets the same root and the same mark. */
export async function createWithPasskey(vault: Vault, answer: PasskeyAnswer): Promise<void> {
  const root = await rootFrom(answer);
  const [id, masterBytes] = [newUserId(), systemRandom(32)];
  const user = { id, passkeys: [await wrapForPasskey(id, masterBytes, answer)] };
  const mark = await deriveMark(await rootOfPasskey(answer.secret));
  await storeNewVault(vault.archive, { mark, user, masterBytes: masterBytes.slice() }, (records) =>
    records.set(ROOTS_RECORD, only(root)),
  );
  await vault.open(id, masterBytes);
  await vault.changed();
}

/**
 * Restores the passkey's root if it is missing from the vault, and updates whether it is synced.
 */
async function refreshRoot(vault: Vault, answer: PasskeyAnswer): Promise<void> {
  const { masterRoot } = vault.keyring();
  const own = await rootFrom(answer);
  await vault.withRecords(async (records) => {
    const roots = await getUnlessDamaged(records, ROOTS_RECORD, rootsSchema);
    const stored = roots?.all.find(({ id }) => id === own.id);
    if (!roots)
      return records.set(ROOTS_RECORD, {
        current: own.id,
        all: [{ id: await idOfRoot(masterRoot) }, own],
      });
    if (stored && stored.passkey?.isSynced === own.passkey?.isSynced) return;
    if (stored) stored.passkey = own.passkey;
    else roots.all.push(own);
    await records.set(ROOTS_RECORD, roots);
  });
}

/** @throws As `openWithPasskey` does. */
export async function unlockWithPasskey(vault: Vault, answer: PasskeyAnswer): Promise<void> {
  const isIt = ({ id }: { id: string }): boolean => id === answer.id;
  const user = (await vault.possibleUsers()).find(({ passkeys }) => passkeys?.some(isIt));
  const masterBytes = await openWithPasskey(user, answer);
  await vault.open(user?.id ?? '', masterBytes);
  // A failed write is ignored, so that full storage cannot lock the person out.
  if (!user?.passkeys?.find(isIt)?.salt) await refreshRoot(vault, answer).catch(() => undefined);
}
