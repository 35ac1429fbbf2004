import type { ReactNode } from 'react';
import type { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { Form } from '../views/Form.tsx';
import { Content } from './Content.tsx';
import { DialogFoot } from './DialogFoot.tsx';

export function FreeDialogBody({ dialog }: { dialog: FreeDialog }): ReactNode {
  return (
    <div className="tg-body" data-option="FreeDialog" {...surface(useOption('FreeDialog.Color'))}>
      <Content>
        <Form dialog={dialog} />
      </Content>
      <DialogFoot dialog={dialog} />
    </div>
  );
}
