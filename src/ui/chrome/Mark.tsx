import type { ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import { MARK_COLOURS, type SecurityMark } from '../../protocol/mark.ts';
import { Icon } from '../Icon.tsx';

export function Mark({ mark: { phrase, colour } }: { mark: SecurityMark }): ReactNode {
  return (
    <span
      className="tg-mark"
      style={{ background: MARK_COLOURS[colour] }}
      title={t('Your security mark')}
    >
      <Icon name="shield" />
      <span className="tg-unseen">
        {t('Your security mark, {colour}:', { colour: t(colour) })}{' '}
      </span>
      <bdi translate="no">{phrase}</bdi>
    </span>
  );
}
