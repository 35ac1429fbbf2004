import { useState, type ReactNode } from 'react';
import { Pages } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { Unlocked } from '../parts/Unlocked.tsx';
import { CheckReceipt } from './CheckReceipt.tsx';
import { ReceiptList } from './ReceiptList.tsx';
import { SiteList } from './SiteList.tsx';

const PAGES = ['Receipts', 'Sites', 'Check a receipt'] as const;

export function ReceiptsScreen(props: ScreenProps): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]>('Receipts');
  return (
    <div className="tg-screen tg-stack">
      <Pages names={PAGES} current={page} onPick={setPage} />
      {page === 'Check a receipt' ? (
        <CheckReceipt {...props} />
      ) : (
        <Unlocked {...props} what="your receipts and sites">
          {page === 'Receipts' ? <ReceiptList {...props} /> : <SiteList {...props} />}
        </Unlocked>
      )}
    </div>
  );
}
