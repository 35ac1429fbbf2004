import { useEffect, useState, type ReactNode } from 'react';
import { t } from '../../protocol/language/words.ts';
import type { ProgressBar, ProgressState } from '../../tinguin/windows/progress-bar.ts';

/** The bar's state, at most once a frame however often it changes. */
function useFrameState({ store }: ProgressBar): ProgressState {
  const [state, setState] = useState(store.getState);
  useEffect(() => {
    let frame: number | undefined;
    function schedule(): void {
      frame ??= requestAnimationFrame(() => {
        frame = undefined;
        setState(store.getState());
      });
    }
    schedule();
    const unsubscribe = store.subscribe(schedule);
    return () => {
      unsubscribe();
      if (frame !== undefined) cancelAnimationFrame(frame);
    };
  }, [store]);
  return state;
}

export function ProgressBarBody({ bar }: { bar: ProgressBar }): ReactNode {
  const { action, subAction, percentage, cancel } = useFrameState(bar);
  const whole = percentage === undefined ? undefined : Math.floor(percentage);
  return (
    <div className="tg-progress">
      <div className="tg-progress-line">
        <bdi role="status">{action}</bdi>
        {whole !== undefined && <span>{whole}%</span>}
      </div>
      <progress aria-label={bar.title} aria-valuenow={whole} max={100} value={whole} />
      <div className="tg-progress-line">
        <bdi className="tg-hint">{subAction}</bdi>
        {cancel !== 'none' && (
          <button
            type="button"
            className="tg-button"
            aria-disabled={cancel === 'pressed'}
            onClick={() => bar.pressCancel()}
          >
            {cancel === 'pressed' ? t('Cancelling…') : t('Cancel')}
          </button>
        )}
      </div>
    </div>
  );
}
