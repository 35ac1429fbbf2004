import type { ReactNode } from 'react';
import { MARK_COLOURS, type SecurityMark } from '../../protocol/mark.ts';
import { Icon } from '../Icon.tsx';

export function Mark({ mark: { phrase, colour } }: { mark: SecurityMark }): ReactNode {
  return (
    <span
      className="tg-mark"
      style={{ background: MARK_COLOURS[colour] }}
      title="Your security mark"
    >
      <Icon name="shield" />
      <span className="tg-unseen">Your security mark, {colour}: </span>
      <bdi translate="no">{phrase}</bdi>
    </span>
  );
}
