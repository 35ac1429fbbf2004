import { Component, type ReactNode } from 'react';
import { messageOf, TinguinError } from '../../protocol/errors.ts';
import type { InternalWindow } from '../../tinguin/windows/internal-window.ts';

interface BoundaryProps {
  window: InternalWindow;
  children: ReactNode;
}

/** A window that cannot be drawn says so, and fails its question: no one may answer unseen words. */
export class Boundary extends Component<BoundaryProps, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: messageOf(error) };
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
        This window cannot be shown. {this.state.problem}
      </p>
    );
  }
}
