import { useCallback, useState, type ReactNode } from 'react';
import {
  SERVICE_CALLS,
  userServices,
  type AuthorizationVector,
  type ServiceCall,
} from '../../../vault/users/index.ts';
import { Button, Heading, Problem } from '../parts/controls.tsx';
import { Check } from '../parts/fields.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToDelete, askToRename } from './prompts.ts';

interface UserViewProps extends ScreenProps {
  name: string;
  /** Whether the person who looks is an officer. */
  mayEdit: boolean;
  onClose: () => void;
}

export function UserView({ app, session, name, mayEdit, onClose }: UserViewProps): ReactNode {
  const { vault } = app;
  const stored = useLoaded(
    useCallback(() => userServices(vault).showUserCommand(name), [vault, name]),
  );
  const [changes, setChanges] = useState<Partial<AuthorizationVector>>({});
  const [run, problem] = useWork();

  async function change(call: ServiceCall, isAllowed: boolean): Promise<void> {
    const show = (value: boolean): void => setChanges((others) => ({ ...others, [call]: value }));
    show(isAllowed);
    try {
      await userServices(vault).setUserCommand(name, { [call]: isAllowed });
    } catch (error) {
      show(!isAllowed);
      throw error;
    }
    app.manager.setStatusText(
      `${SERVICE_CALLS[call]} is ${isAllowed ? '' : 'not '}allowed for ${name}.`,
    );
  }

  return (
    <>
      <div>
        <Button onClick={onClose}>‹ All users</Button>
      </div>
      <Heading>{name}</Heading>
      {mayEdit && (
        <div className="tg-row">
          <Button onClick={() => run(() => askToRename({ app, session }, name))}>Rename…</Button>
          <Button onClick={() => run(() => askToDelete({ app, session }, name))}>Delete…</Button>
        </div>
      )}
      <Problem text={problem ?? stored.problem} />
      <fieldset className="tg-group">
        <legend>Allowed</legend>
        <p className="tg-hint">
          {mayEdit ? 'Each change is saved at once.' : 'Only a crypto officer can change these.'}
        </p>
        <div className="tg-checks">
          {(Object.entries(stored.value ?? {}) as [ServiceCall, boolean][]).map(
            ([call, isAllowed]) => (
              <Check
                key={call}
                label={SERVICE_CALLS[call]}
                disabled={!mayEdit}
                value={changes[call] ?? isAllowed}
                onChange={(value) => run(() => change(call, value))}
              />
            ),
          )}
        </div>
      </fieldset>
    </>
  );
}
