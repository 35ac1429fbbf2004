import { memo, type ReactNode } from 'react';
import { useManagerState, useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import type { Body } from './body.ts';
import { PromptLayer } from './PromptLayer.tsx';
import { SessionView } from './SessionView.tsx';

const Sessions = memo(function Sessions({ Body }: { Body: Body }): ReactNode {
  const sessions = useManagerState((state) => state.sessions);
  return sessions.map((session) => <SessionView key={session.id} session={session} Body={Body} />);
});

export function Desktop({ Body, children }: { Body: Body; children: ReactNode }): ReactNode {
  const isEmpty = useManagerState(({ sessions }) => sessions.length === 0);
  const prompt = useManagerState(({ prompts }) => prompts[0]);
  const look = surface(useOption('RootView.Color'), useOption('RootView.Image'));
  return (
    <div className="tg-stage">
      <div className="tg-desktop" data-option="RootView" inert={prompt !== undefined} {...look}>
        {isEmpty ? children : <Sessions Body={Body} />}
      </div>
      {prompt && <PromptLayer key={prompt.session.id} prompt={prompt} Body={Body} />}
    </div>
  );
}
