import { msg, t } from '../../protocol/language/words.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Panel } from '../../tinguin/windows/panel.ts';
import { openBuiltIn } from '../../tinguin/built-in.ts';
import { OptionsPanel } from './OptionsPanel.tsx';

export async function saveOptions(manager: TinguinManager): Promise<void> {
  if (await manager.options.save()) manager.setStatusText(t('Your options are saved.'));
}

export function openOptions(manager: TinguinManager): void {
  openBuiltIn(manager, msg('Options'), (session) => {
    const content = (
      <OptionsPanel
        onSave={() => void saveOptions(manager)}
        onDone={() => manager.endSession(session)}
      />
    );
    session.addWindow(
      new Panel(msg('Language and colours'), content, 0, 0, 600),
      'AUTO_PLACE_CENTER',
    );
  });
}
