import { useCallback, useEffect, useRef, useState } from 'react';
import type { TinguinError } from '../../protocol/errors.ts';
import { redirectForConfirmation, takeRedirectResult } from '../redirect.ts';
import { requestConfirmation, type RequestOrPromise } from '../request-confirmation.ts';

/**
 * A `sessionStorage` key that is set while a redirect started by this hook is under way. The hook
 * leaves the results of other redirects to the page.
 */
const AWAY = 'tinguin.hook';

interface Status {
  /** `open` lasts from the click until the request ends. Then it is `confirmed` or `failed`. */
  state: 'idle' | 'open' | 'confirmed' | 'failed';
  /** With `confirmed`. After a redirect, this is the only place where it arrives. */
  receipt?: string;
  /** With `failed`. Its `code` is `declined` if the person said no. */
  error?: TinguinError;
  /** After `popup-blocked` or `disconnected`: asks again with no popup, and comes back to this page. */
  redirect?: () => void;
}

export interface ConfirmationHook extends Status {
  /**
   * Call it in a click handler, before any `await`. It replaces the hook's open request, and resolves
   * with the receipt, or with undefined if there is none. It never rejects.
   */
  confirm: (request: RequestOrPromise) => Promise<string | undefined>;
}

/**
 * Asks TINGUIN from a React component. The open request is withdrawn when the component unmounts.
 *
 * ```tsx
 * const { confirm, state, error } = useConfirmation('https://tinguin.example');
 * return <button onClick={() => confirm(fetchRequest()).then(send)}>Pay</button>;
 * ```
 */
export function useConfirmation(tinguinUrl: string | URL): ConfirmationHook {
  const [status, setStatus] = useState<Status>({ state: 'idle' });
  const open = useRef<AbortController>(null);
  const url = String(tinguinUrl);

  useEffect(() => {
    try {
      if (sessionStorage.getItem(AWAY)) {
        sessionStorage.removeItem(AWAY);
        takeRedirectResult().then(
          (receipt) => receipt && setStatus({ state: 'confirmed', receipt }),
          (error: unknown) => setStatus(failed(error)),
        );
      }
    } catch {
      // Without storage, no redirect can have begun.
    }
    return () => open.current?.abort();
  }, []);

  const confirm = useCallback(
    async (request: RequestOrPromise) => {
      open.current?.abort();
      const call = (open.current = new AbortController());
      const redirect = (): void =>
        void redirectForConfirmation(url, request).then(
          () => sessionStorage.setItem(AWAY, '1'),
          (error: unknown) => setStatus(failed(error)),
        );
      setStatus({ state: 'open' });
      try {
        const receipt = await requestConfirmation(url, request, call);
        if (open.current === call) setStatus({ state: 'confirmed', receipt });
        return receipt;
      } catch (error) {
        const needsRedirect = /^(popup-blocked|disconnected)$/.test((error as TinguinError).code);
        if (open.current === call)
          setStatus({ ...failed(error), ...(needsRedirect && { redirect }) });
        return undefined;
      }
    },
    [url],
  );

  return { ...status, confirm };
}

function failed(error: unknown): Status {
  return { state: 'failed', error: error as TinguinError };
}
