import { Component, type ReactNode } from 'react';
import { TinguinError } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';

interface BoundaryProps {
  window: InternalWindow;
  children: ReactNode;
}

/** A window that cannot be drawn says so, and fails its question: no one may answer unseen words. */
export class Boundary extends Component<BoundaryProps, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: explain(error) };
  }

  override componentDidCatch(cause: unknown): void {
    this.props.window.fail?.(
      cause instanceof TinguinError
        ? cause
        : new TinguinError('closed', 'The window could not be drawn.', { cause }),
    );
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <p className="tg-error" role="alert">
        {t('This window cannot be shown.')} {this.state.problem}
      </p>
    );
  }
}
