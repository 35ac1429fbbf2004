import type { ReactNode } from 'react';

const AMOUNT = /(-?\d+(?:[.,]\d+)? [A-Z]{3})/;

/** Plain text whose amounts stay left to right, even inside an Arabic sentence. */
export function WithAmounts({ text }: { text: string }): ReactNode {
  return text.split(AMOUNT).map((part, i) =>
    i % 2 ? (
      <bdi key={i} dir="ltr">
        {part}
      </bdi>
    ) : (
      part
    ),
  );
}
