import type { KeyboardEvent, ReactNode } from 'react';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { Form } from '../views/Form.tsx';
import { Content } from './Content.tsx';
import { DialogFoot, isFreshKey } from './DialogFoot.tsx';

export function FreeDialogBody({ dialog }: { dialog: FreeDialog }): ReactNode {
  function cancelOnEscape(event: KeyboardEvent): void {
    const hasOnlyCancel = dialog.store.getState().labels.left === '';
    if (event.key === 'Escape' && isFreshKey(event) && hasOnlyCancel) dialog.press('right');
  }

  return (
    <div
      className="tg-body"
      data-option="FreeDialog"
      onKeyDown={cancelOnEscape}
      {...surface(useOption('FreeDialog.Color'))}
    >
      <Content>
        <Form dialog={dialog} />
      </Content>
      <DialogFoot dialog={dialog} />
    </div>
  );
}
