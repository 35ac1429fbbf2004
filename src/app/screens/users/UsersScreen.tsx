import { useCallback, useState, type ReactNode } from 'react';
import { userServices } from '../../../vault/users/index.ts';
import { Button, Problem, Row } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { lockedEnglishScreen, useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToAdd } from './prompts.ts';
import { UserView } from './UserView.tsx';

function Users(props: ScreenProps): ReactNode {
  const { vault } = props.app;
  const load = useCallback(
    () => Promise.all([vault.user(), userServices(vault).listUsers()]),
    [vault],
  );
  const { value: [self, users = []] = [], problem: failure } = useLoaded(load, useFreshness(props));
  const [open, setOpen] = useState<string>();
  const [run, problem] = useWork();
  const isOfficer = self?.role === 'officer';
  if (open !== undefined && users.some(({ name }) => name === open)) {
    return (
      <UserView {...props} name={open} mayEdit={isOfficer} onClose={() => setOpen(undefined)} />
    );
  }

  return (
    <>
      <p>
        People who share this browser each get their own password, keys, receipts and backup. Not
        even a crypto officer can read another's.
      </p>
      <div className="tg-row">
        {isOfficer && (
          <Button primary onClick={() => run(async () => setOpen(await askToAdd(props)))}>
            Add a user…
          </Button>
        )}
        <Button onClick={() => vault.lock()}>Lock now</Button>
      </div>
      <Problem text={problem ?? failure} />
      <ul className="tg-list">
        {users
          .filter(({ name }) => isOfficer || name === self?.name)
          .map(({ name, role, isNew }) => (
            <Row key={name} title={name} onClick={() => setOpen(name)}>
              {role === 'officer' ? 'Crypto officer' : 'User'}
              {name === self?.name && ' · you'}
              {isNew && ' · has not logged in yet'}
            </Row>
          ))}
      </ul>
    </>
  );
}

export const UsersScreen = lockedEnglishScreen('the users', Users);
