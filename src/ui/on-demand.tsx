import { useEffect, type ComponentType, type ReactNode } from 'react';
import { createStore, useStore } from 'zustand';
import { t } from '../protocol/language/words.ts';

type OnDemand<Props> = ComponentType<Props> & { preload: () => void };

/** A component whose code loads at first use. `React.lazy` would hold it back for 300 ms more. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): OnDemand<Props> {
  const store = createStore<{ Loaded?: ComponentType<Props>; failed?: boolean }>(() => ({}));

  function preload(): void {
    if (store.getState().Loaded) return;
    load().then(
      (Loaded) => store.setState({ Loaded }),
      () => store.setState({ failed: true }),
    );
  }

  function Loader(props: Props): ReactNode {
    const { Loaded, failed } = useStore(store);
    useEffect(preload, []);
    if (Loaded) return <Loaded {...props} />;
    return (
      failed && (
        <p className="tg-error" role="alert">
          {t('This part of TINGUIN did not load. Check your connection, and reload the window.')}
        </p>
      )
    );
  }
  return Object.assign(Loader, { preload });
}
