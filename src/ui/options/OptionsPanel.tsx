import { useRef, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { messageOf } from '../../protocol/errors.ts';
import { BUILT_IN_IMAGES } from '../../tinguin/option-values.ts';
import { useManager } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { readOwnImage } from './own-image.ts';
import { TargetRow } from './TargetRow.tsx';
import { TARGETS, type Paint, type Target } from './targets.ts';
import { usePaintDrop } from './use-paint-drop.ts';

const SWATCHES = {
  Paper: '#fdf6e3',
  Rose: '#fde2e4',
  Mint: '#d8f3dc',
  Sky: '#dbeafe',
  Grey: '#c0c0c0',
  Pine: '#1b4332',
  Navy: '#14213d',
  Plum: '#3c1642',
};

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
    else if (!image) setProblem('Only the desktop and the session bar take an image.');
    else if ('image' in paint) options.set({ [image]: paint.image });
    else {
      readOwnImage(paint.file).then(
        (url) => options.set({ [image]: url }),
        (error: unknown) => setProblem(messageOf(error)),
      );
    }
  }
  const draggable = usePaintDrop(panel, apply);

  return (
    <div ref={panel} className="tg-stack">
      <p className="tg-hint">
        Pick a colour in a row. Or drag a sample, or a picture of your own, onto a row or onto the
        desktop or bar itself.
      </p>
      <div className="tg-samples">
        {Object.entries(SWATCHES).map(([name, colour]) => (
          <span
            key={name}
            role="img"
            aria-label={name}
            title={name}
            {...surface(colour)}
            {...draggable({ colour })}
          />
        ))}
        {BUILT_IN_IMAGES.map((image) => (
          <span
            key={image}
            role="img"
            aria-label={image}
            title={image}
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
          AutoSave
        </label>
        <span className="tg-hint tg-grow">
          {!values.AutoSave && Object.keys(unsaved).length > 0 && 'Not saved yet'}
        </span>
        <button type="button" className="tg-button" onClick={onSave}>
          Save Options
        </button>
        <button type="button" className="tg-button" onClick={() => options.reset()}>
          Reset
        </button>
        <button type="button" className="tg-button tg-primary" onClick={onDone}>
          Done
        </button>
      </div>
    </div>
  );
}
