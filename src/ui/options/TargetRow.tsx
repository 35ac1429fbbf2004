import { useRef, type ReactNode } from 'react';
import { BUILT_IN_IMAGES, type ImageOption } from '../../tinguin/option-values.ts';
import { useManager, useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import type { Paint, Target } from './targets.ts';

interface TargetRowProps {
  target: Target;
  onPaint: (paint: Paint) => void;
}

function ImagePicker({
  target,
  option,
  onPaint,
}: TargetRowProps & { option: ImageOption }): ReactNode {
  const { options } = useManager();
  const image = useOption(option) ?? '';
  const isOwn = image.startsWith('data:');
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <select
        className="tg-input"
        aria-label={`${target.label} image`}
        value={isOwn ? 'own' : image}
        onChange={({ target: { value } }) => options.set({ [option]: value || null })}
      >
        <option value="">No image</option>
        {BUILT_IN_IMAGES.map((name) => (
          <option key={name} value={name}>
            {name.charAt(0).toUpperCase() + name.slice(1)}
          </option>
        ))}
        {isOwn && <option value="own">Your own</option>}
      </select>
      <button type="button" className="tg-button" onClick={() => picker.current?.click()}>
        Your own…
      </button>
      <input
        ref={picker}
        type="file"
        hidden
        onChange={({ target: input }) => {
          const file = input.files?.[0];
          if (file) onPaint({ file });
          input.value = '';
        }}
      />
    </>
  );
}

/** One thing that can be painted, shown in its colour. */
export function TargetRow({ target, onPaint }: TargetRowProps): ReactNode {
  const { options } = useManager();
  const colour = useOption(target.colour);
  return (
    <div
      className="tg-row"
      role="group"
      aria-label={target.label}
      data-option={target.name}
      {...surface(colour)}
    >
      <span className="tg-grow">{target.label}</span>
      <span className="tg-row">
        {target.image && <ImagePicker target={target} option={target.image} onPaint={onPaint} />}
      </span>
      <span className="tg-row">
        <input
          type="color"
          aria-label={`${target.label} colour`}
          value={colour ?? '#ffffff'}
          data-default={colour === null || undefined}
          onChange={({ target: { value } }) => onPaint({ colour: value })}
        />
        <button
          type="button"
          className="tg-button"
          aria-disabled={colour === null}
          onClick={() => options.set({ [target.colour]: null })}
        >
          Default
        </button>
      </span>
    </div>
  );
}
