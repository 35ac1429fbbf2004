import type { ReactNode } from 'react';

/** A document or form under its title, which is signed with it. */
export function Titled({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <>
      <h2 className="tg-request-title" dir="auto">
        {title}
      </h2>
      {children}
    </>
  );
}
