import { systemRandom } from '../../primitives/random.ts';
import { checkArgument, hasCode, TinguinError } from '../../protocol/errors.ts';
import { MAX_USERS } from '../../protocol/limits.ts';
import { checkName } from '../keys/key-info.ts';
import { readHeader, recordId, type Role, type VaultHeader } from '../records/header.ts';
import { newUserId } from '../unlocking/create-keyring.ts';
import { sameName, userNamed } from '../unlocking/keyring.ts';
import { attemptsId, wrapMasterKey } from '../unlocking/master-key.ts';
import { checkNewPassword } from '../unlocking/set-up.ts';
import { changeHeader, checkOfficer } from '../unlocking/settings.ts';
import { changePassword } from '../unlocking/ways.ts';
import type { Vault } from '../vault.ts';
import { isServiceCall, SERVICE_CALLS, type AuthorizationVector } from './service-calls.ts';

export interface UserInfo {
  name: string;
  role: Role;
  /** They have not replaced their first password yet. */
  isNew: boolean;
}

/** CryptoMan's calls for a vault that several people share. Names match in any letter case. */
export interface UserServices {
  /**
   * Logs a user in, and says whether name and password were right.
   *
   * @throws `first-password` at a first log-in with no `newPassword`.
   */
  verifyUser(name: string, password: string, newPassword?: string): Promise<boolean>;
  /**
   * Adds a user, who may make every call until `setUserCommand` restricts them. Only an officer may
   * call it.
   */
  createUser(name: string, role: Role, firstPassword: string): Promise<void>;
  /** Changes the password of the user who is logged in. */
  changeAuthent(password: string, newPassword: string): Promise<void>;
  /**
   * Allows or denies calls to a user. Calls that are not named stay as they are. Only an officer
   * may call it.
   *
   * ```ts
   * await CryptoMan.setUserCommand('Till', { generateSignature: false });
   * ```
   */
  setUserCommand(name: string, vector: Partial<AuthorizationVector>): Promise<void>;
  /** Says which calls the current user may make. An officer may also ask about another user. */
  showUserCommand(name?: string): Promise<AuthorizationVector>;
  /** Deletes a user, with their keys and receipts. Only an officer may call it. */
  deleteUser(name: string): Promise<void>;
  /** Renames a user. The vault's creator starts as `Owner`. Only an officer may call it. */
  renameUser(name: string, newName: string): Promise<void>;
  /** Lists the vault's users. It works while the vault is locked. */
  listUsers(): Promise<UserInfo[]>;
  /** The same as `lock`. */
  logout(): void;
}

async function recordIdsOf({ archive }: Vault, userId: string): Promise<string[]> {
  return (await archive.list(recordId(userId, ''))).map(([id]) => id);
}

/** The kind of each of a user's records, such as `receipt`. It shows in the id, so no key is needed. */
export async function recordKindsOf(vault: Vault, name: string): Promise<string[]> {
  const { id } = userNamed(await readHeader(vault.archive), name);
  return (await recordIdsOf(vault, id)).map((each) => each.split('/')[2] ?? '');
}

function checkFree({ users }: VaultHeader, name: string, ownId?: string): void {
  checkName(name);
  const isTaken = users.some((user) => user.id !== ownId && sameName(user.name, name));
  checkArgument(!isTaken, `There is a user named “${name}” already.`);
}

export function userServices(vault: Vault): UserServices {
  const asOfficer = (change: Parameters<typeof changeHeader>[1]): Promise<void> =>
    changeHeader(vault, (self, ...rest) => {
      checkOfficer(self);
      return change(self, ...rest);
    });

  return {
    async verifyUser(user, password, newPassword) {
      try {
        await vault.unlock(password, { user, newPassword });
        return true;
      } catch (error) {
        if (hasCode(error, 'wrong-password', 'no-user')) return false;
        throw error;
      }
    },
    async createUser(name, role, firstPassword) {
      checkOfficer(await vault.user());
      checkArgument(['officer', 'user'].includes(role), "A role is 'officer' or 'user'.");
      checkNewPassword(firstPassword);
      const id = newUserId();
      const wrapped = await wrapMasterKey(id, systemRandom(32), firstPassword);
      await asOfficer((_, header) => {
        checkFree(header, name);
        checkArgument(header.users.length < MAX_USERS, `A vault has at most ${MAX_USERS} users.`);
        header.users.push({ id, name: name.trim(), role, denied: [], isNew: true, ...wrapped });
      });
    },
    changeAuthent: (password, next) => changePassword(vault, password, next),
    setUserCommand: (name, vector) =>
      asOfficer((_, header) => {
        const user = userNamed(header, name);
        for (const [call, isAllowed] of Object.entries(vector)) {
          checkArgument(
            isServiceCall(call) && typeof isAllowed === 'boolean',
            `${call} is not a service call with true or false.`,
          );
          user.denied = [
            ...user.denied.filter((each) => each !== call),
            ...(isAllowed ? [] : [call]),
          ];
        }
      }),
    async showUserCommand(name) {
      const self = await vault.user();
      if (name !== undefined && !sameName(name, self.name)) checkOfficer(self);
      const { denied } = userNamed(await readHeader(vault.archive), name ?? self.name);
      return Object.fromEntries(
        Object.keys(SERVICE_CALLS).map((call) => [call, !denied.includes(call)]),
      ) as AuthorizationVector;
    },
    deleteUser: (name) =>
      asOfficer(async (_, header, transaction) => {
        const user = userNamed(header, name);
        header.users = header.users.filter((each) => each !== user);
        if (!header.users.some(({ role }) => role === 'officer')) {
          throw new TinguinError('not-allowed', 'The last crypto officer cannot be removed.');
        }
        for (const id of [attemptsId(user.id), ...(await recordIdsOf(vault, user.id))])
          transaction.set(id, undefined);
      }),
    renameUser: (name, newName) =>
      asOfficer((_, header) => {
        const user = userNamed(header, name);
        checkFree(header, newName, user.id);
        user.name = newName.trim();
      }),
    async listUsers() {
      const users = (await readHeader(vault.archive))?.users ?? [];
      return users.map(({ name, role, isNew = false }) => ({ name, role, isNew }));
    },
    logout: () => vault.lock(),
  };
}
