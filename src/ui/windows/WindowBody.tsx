import type { ReactNode } from 'react';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { ConfirmHTML, YesNoHTML } from '../../tinguin/windows/html-dialogs.ts';
import type { HTMLDoc } from '../../tinguin/windows/html-doc.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';
import type { Panel } from '../../tinguin/windows/panel.ts';
import type { ProgressBar } from '../../tinguin/windows/progress-bar.ts';
import { Content } from './Content.tsx';
import { FreeDialogBody } from './FreeDialogBody.tsx';
import { HTMLDialogBody } from './HTMLDialogBody.tsx';
import { HTMLDocBody } from './HTMLDocBody.tsx';
import { ProgressBarBody } from './ProgressBarBody.tsx';

type KnownWindow = HTMLDoc | ConfirmHTML | YesNoHTML | FreeDialog | ProgressBar | Panel;

/** The inside of any window but a request for signature, which only the app has. */
export function WindowBody(props: { window: InternalWindow }): ReactNode {
  const window = props.window as KnownWindow;
  switch (window.kind) {
    case 'HTMLDoc':
      return <HTMLDocBody doc={window} />;
    case 'ConfirmHTML':
    case 'YesNoHTML':
      return <HTMLDialogBody dialog={window} />;
    case 'FreeDialog':
      return <FreeDialogBody dialog={window} />;
    case 'ProgressBar':
      return <ProgressBarBody bar={window} />;
    case 'Panel':
      return <Content>{window.content as ReactNode}</Content>;
  }
}
