import { FreeDialog, HTMLDoc, TinguinSession, type Placement } from '../../../index.ts';
import { english } from '../parts/English.tsx';

const PLACEMENTS = new Map<string, Placement>([
  ['Side by side', TinguinSession.AUTO_PLACE_VERT],
  ['Stacked', TinguinSession.AUTO_PLACE_HORIZ],
  ['Centred', TinguinSession.AUTO_PLACE_CENTER],
  ['Filling the desktop', TinguinSession.AUTO_PLACE_CENTER_AND_MAXED],
  ['Where it asks to be', TinguinSession.SELF_PLACE],
]);

export async function showPlacements(session: TinguinSession): Promise<void> {
  const chooser = english(new FreeDialog('Placement', 24, 24, 320, 330));
  const choice = chooser.addRadioGroup('Place this window', [...PLACEMENTS.keys()]);
  chooser.endDialog('Place', 'Close');
  const other = english(new HTMLDoc('Another window'));
  other.HTMLFromString('<p>Side by side and stacked share the desktop among all windows.</p>');

  session.addWindow(other);
  session.addWindow(chooser, TinguinSession.AUTO_PLACE_CENTER);
  while ((await chooser.modally()) === 'Place') {
    session.addWindow(other);
    session.addWindow(chooser, PLACEMENTS.get(choice.selected() ?? ''));
  }
}
