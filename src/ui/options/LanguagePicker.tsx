import { useId, type ReactNode } from 'react';
import { LANGUAGES } from '../../protocol/language/languages.ts';
import { explain } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import { useManager, useManagerState } from '../manager-context.ts';

/** Each language stands under its own name, so that it is found from any other. */
export function LanguagePicker(): ReactNode {
  const manager = useManager();
  const choice = useManagerState(({ languageChoice }) => languageChoice);
  const id = useId();
  if (!choice) return null;
  const choose = (tag: string): void =>
    void choice
      .choose(tag)
      .catch((error: unknown) =>
        manager.setStatusText(`${t('Your options were not saved.')} ${explain(error)}`),
      );
  return (
    <div className="tg-field">
      <label className="tg-label" htmlFor={id}>
        {t('Language')}
      </label>
      <select
        id={id}
        className="tg-input"
        data-autofocus=""
        value={choice.chosen}
        onChange={({ target }) => choose(target.value)}
      >
        <option value="">{t('As in the browser')}</option>
        {Object.entries(LANGUAGES).map(([tag, name]) => (
          <option key={tag} value={tag} lang={tag}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}
