import { useState, type ReactNode } from 'react';
import { msg } from '../../../protocol/language/words.ts';
import { Pages } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { Unlocked } from '../parts/Unlocked.tsx';
import { CheckReceipt } from './CheckReceipt.tsx';
import { ReceiptList } from './ReceiptList.tsx';
import { SiteList } from './SiteList.tsx';

const PAGES = [msg('Receipts'), msg('Sites'), msg('Check a receipt')] as const;

const LOCK_WORDS = {
  absent: msg('A vault will keep your receipts and sites.'),
  locked: msg('Unlock them to see your receipts and sites.'),
  purpose: msg('You are about to see your receipts and sites.'),
};

export function ReceiptsScreen(props: ScreenProps): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]>(PAGES[0]);
  return (
    <div className="tg-screen tg-stack">
      <Pages names={PAGES} current={page} onPick={setPage} />
      {page === 'Check a receipt' ? (
        <CheckReceipt {...props} />
      ) : (
        <Unlocked {...props} words={LOCK_WORDS}>
          {page === 'Receipts' ? <ReceiptList {...props} /> : <SiteList {...props} />}
        </Unlocked>
      )}
    </div>
  );
}
