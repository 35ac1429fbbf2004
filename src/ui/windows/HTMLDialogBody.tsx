import type { ReactNode } from 'react';
import type { ConfirmHTML, YesNoHTML } from '../../tinguin/windows/html-dialogs.ts';
import { Html } from '../html/Html.tsx';
import { useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { Content } from './Content.tsx';
import { DialogFoot } from './DialogFoot.tsx';

export function HTMLDialogBody({ dialog }: { dialog: ConfirmHTML | YesNoHTML }): ReactNode {
  const preferred = useOption(`${dialog.kind}.Color`);
  return (
    <div
      className="tg-body"
      data-option={dialog.kind}
      {...surface(dialog.colours.html ?? preferred)}
    >
      <Content>
        <Html html={dialog.html} />
      </Content>
      <DialogFoot dialog={dialog} buttonColour={dialog.colours.buttons} />
    </div>
  );
}
