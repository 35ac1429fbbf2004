import { useRef, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { explain } from '../../protocol/language/problems.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { BUILT_IN_IMAGES } from '../../tinguin/option-values.ts';
import { useManager } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { LanguagePicker } from './LanguagePicker.tsx';
import { readOwnImage } from './own-image.ts';
import { TargetRow } from './TargetRow.tsx';
import { IMAGE_NAMES, TARGETS, type Paint, type Target } from './targets.ts';
import { usePaintDrop } from './use-paint-drop.ts';

const SWATCHES = [
  [msg('Paper'), '#fdf6e3'],
  [msg('Rose'), '#fde2e4'],
  [msg('Mint'), '#d8f3dc'],
  [msg('Sky'), '#dbeafe'],
  [msg('Grey'), '#c0c0c0'],
  [msg('Pine'), '#1b4332'],
  [msg('Navy'), '#14213d'],
  [msg('Plum'), '#3c1642'],
] as const;

interface OptionsPanelProps {
  onSave: () => void;
  onDone: () => void;
}

export function OptionsPanel({ onSave, onDone }: OptionsPanelProps): ReactNode {
  const { options } = useManager();
  const { values, unsaved } = useStore(options.store);
  const panel = useRef<HTMLDivElement>(null);
  const [problem, setProblem] = useState<string>();

  function apply(target: Target, paint: Paint): void {
    const { image } = target;
    setProblem(undefined);
    if ('colour' in paint) options.set({ [target.colour]: paint.colour });
    else if (!image) setProblem(t('Only the desktop and the session bar take an image.'));
    else if ('image' in paint) options.set({ [image]: paint.image });
    else {
      readOwnImage(paint.file).then(
        (url) => options.set({ [image]: url }),
        (error: unknown) => setProblem(explain(error)),
      );
    }
  }
  const draggable = usePaintDrop(panel, apply);

  return (
    <div ref={panel} className="tg-stack">
      <LanguagePicker />
      <p className="tg-hint">
        {t(
          'Pick a colour in a row. Or drag a sample, or a picture of your own, onto a row or onto the desktop or bar itself.',
        )}
      </p>
      <div className="tg-samples">
        {SWATCHES.map(([name, colour]) => (
          <span
            key={name}
            role="img"
            aria-label={t(name)}
            title={t(name)}
            {...surface(colour)}
            {...draggable({ colour })}
          />
        ))}
        {BUILT_IN_IMAGES.map((image) => (
          <span
            key={image}
            role="img"
            aria-label={t(IMAGE_NAMES[image])}
            title={t(IMAGE_NAMES[image])}
            data-image={image}
            {...draggable({ image })}
          />
        ))}
      </div>
      {problem && (
        <p className="tg-error" role="alert">
          {problem}
        </p>
      )}
      <div className="tg-targets">
        {TARGETS.map((target) => (
          <TargetRow key={target.name} target={target} onPaint={(paint) => apply(target, paint)} />
        ))}
      </div>
      <div className="tg-row">
        <label className="tg-option">
          <input
            type="checkbox"
            checked={values.AutoSave}
            onChange={() => options.set({ AutoSave: !values.AutoSave })}
          />
          {t('AutoSave')}
        </label>
        <span className="tg-hint tg-grow">
          {!values.AutoSave && Object.keys(unsaved).length > 0 && t('Not saved yet')}
        </span>
        <button type="button" className="tg-button" onClick={onSave}>
          {t('Save Options')}
        </button>
        <button type="button" className="tg-button" onClick={() => options.reset()}>
          {t('Reset')}
        </button>
        <button type="button" className="tg-button tg-primary" onClick={onDone}>
          {t('Done')}
        </button>
      </div>
    </div>
  );
}
