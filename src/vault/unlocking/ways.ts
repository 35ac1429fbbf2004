// The ways to unlock a user's keys: passkeys, a password, or both. Each change takes a fresh proof.
import { problem } from '../../protocol/language/problems.ts';
import { readHeader, writeHeader, type VaultUser, userIn } from '../records/header.ts';
import {
  addPasskeyRoot,
  changeRoots,
  readRoots,
  retire,
  type Root,
  type Roots,
} from '../roots/roots.ts';
import type { Proof, Vault } from '../vault.ts';
import { attemptsId, wrapMasterKey } from './master-key.ts';
import { wrapForPasskey, type PasskeyAnswer } from './passkey-key.ts';
import { rootFrom } from './passkeys.ts';
import { checkNewPassword } from './set-up.ts';

export interface PasskeyInfo {
  id: string;
  /** Absent for a passkey of format 1, which only unlocks. */
  root:
    | (Pick<Root, 'addedAt' | 'awaitsBackup' | 'isRetired'> & {
        isCurrent: boolean;
        isSynced: boolean;
      })
    | undefined;
}

export function listWays(vault: Vault): Promise<{ hasPassword: boolean; passkeys: PasskeyInfo[] }> {
  const { userId, masterRoot } = vault.keyring();
  return vault.withRecords(async (records, header) => {
    const { kdf, passkeys = [] } = userIn(header, userId);
    const { current, all } = await readRoots(records, masterRoot);
    function describe({ id }: { id: string }): PasskeyInfo {
      const root = all.findLast(({ passkey }) => passkey?.id === id);
      if (!root?.passkey) return { id, root: undefined };
      const { addedAt, awaitsBackup, isRetired, passkey } = root;
      return {
        id,
        root: {
          addedAt,
          awaitsBackup,
          isRetired,
          isCurrent: root.id === current,
          isSynced: passkey.isSynced,
        },
      };
    }
    return { hasPassword: kdf !== undefined, passkeys: passkeys.map(describe) };
  });
}

/** Changes a user's ways and roots in one write, and never takes away the last way. */
async function changeWays(
  vault: Vault,
  change: (user: VaultUser, roots: Roots) => unknown,
): Promise<void> {
  const { userId, masterRoot } = vault.keyring();
  await vault.withRecords(async (records, header, transaction) => {
    const user = userIn(header, userId);
    await changeRoots(records, masterRoot, (roots) => change(user, roots));
    if (!user.kdf && !user.passkeys?.length) {
      throw problem(
        'not-allowed',
        'This is your only way to unlock your keys. Add another one first.',
      );
    }
    if (!user.kdf) transaction.set(attemptsId(userId), undefined);
    writeHeader(transaction, header);
  });
  await vault.changed();
}

/** Adds a password, or replaces it. The master key stays, so no record is rewritten and passkeys go on working. */
export async function changePassword(vault: Vault, proof: Proof, next: string): Promise<void> {
  vault.authorize('changeAuthent');
  checkNewPassword(next, vault.state.getState().mark?.phrase);
  await vault.withMasterKey(proof, async (masterBytes, { id }) => {
    const wrapped = await wrapMasterKey(id, masterBytes, next);
    await changeWays(vault, (user) => Object.assign(user, wrapped));
    // Lock all windows. Their check for a password typed into a site's form knows only the old one.
    vault.lock();
    await vault.open(id, masterBytes, next);
  });
}

export async function removePassword(vault: Vault, proof: Proof): Promise<void> {
  vault.authorize('changeAuthent');
  await vault.withMasterKey(proof, () =>
    changeWays(vault, (user) => Object.assign(user, { kdf: undefined, masterKey: undefined })),
  );
}

/** Lets a passkey unlock, and adds its root. `enrol` asks for it, once the proof is seen to be right. */
export function addPasskey(
  vault: Vault,
  proof: Proof,
  enrol: (user: VaultUser) => Promise<PasskeyAnswer>,
): Promise<void> {
  return vault.withMasterKey(proof, async (masterBytes, self) => {
    const answer = await enrol(self);
    const users = (await readHeader(vault.archive))?.users ?? [];
    const isTaken = users.some(({ passkeys }) => passkeys?.some(({ id }) => id === answer.id));
    if (isTaken)
      throw problem('invalid-argument', 'That passkey has been added in this browser already.');
    const [root, passkey] = [
      await rootFrom(answer),
      await wrapForPasskey(self.id, masterBytes, answer),
    ];
    await changeWays(vault, (user, roots) => {
      user.passkeys = [...(user.passkeys ?? []), passkey];
      addPasskeyRoot(roots, root);
    });
  });
}

/** Its root is retired, since whoever has the passkey can derive every key from it. */
export function removePasskey(vault: Vault, proof: Proof, id: string): Promise<void> {
  return vault.withMasterKey(proof, () =>
    changeWays(vault, (user, roots) => {
      user.passkeys = user.passkeys?.filter((passkey) => passkey.id !== id);
      return retire(roots, ({ passkey }) => passkey?.id === id);
    }),
  );
}

/** For when a backup is stolen. It holds every root, so all are retired and a random one takes over. */
export function retireAllRoots(vault: Vault, proof: Proof): Promise<void> {
  return vault.withMasterKey(proof, () =>
    changeWays(vault, (_, roots) => retire(roots, () => true)),
  );
}
