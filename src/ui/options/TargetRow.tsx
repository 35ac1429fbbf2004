import { useRef, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { BUILT_IN_IMAGES, type ImageOption } from '../../tinguin/option-values.ts';
import { useManager, useOption } from '../manager-context.ts';
import { surface } from '../surface.ts';
import { IMAGE_NAMES, type Paint, type Target } from './targets.ts';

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
        aria-label={t('{part} image', { part: t(target.label) })}
        value={isOwn ? 'own' : image}
        onChange={({ target: { value } }) => options.set({ [option]: value || null })}
      >
        <option value="">{t('No image')}</option>
        {BUILT_IN_IMAGES.map((name) => (
          <option key={name} value={name}>
            {t(IMAGE_NAMES[name])}
          </option>
        ))}
        {isOwn && <option value="own">{t('Your own')}</option>}
      </select>
      <button type="button" className="tg-button" onClick={() => picker.current?.click()}>
        {t('Your own…')}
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
      aria-label={t(target.label)}
      data-option={target.name}
      {...surface(colour)}
    >
      <span className="tg-grow">{t(target.label)}</span>
      <span className="tg-row">
        {target.image && <ImagePicker target={target} option={target.image} onPaint={onPaint} />}
      </span>
      <span className="tg-row">
        <input
          type="color"
          aria-label={t('{part} colour', { part: t(target.label) })}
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
          {t('Default')}
        </button>
      </span>
    </div>
  );
}
