import type { ReactNode } from 'react';

/** What the desktop says where it has no window to show. */
export function Notice({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="tg-notice" role="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
