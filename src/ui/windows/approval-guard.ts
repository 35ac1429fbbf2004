/** Why Approve does nothing at present. */
export type Hindrance = 'away' | 'unread' | 'settling';

const SETTLE_MS = 500;
const SAMPLE_MS = 50;
/** At a zoom such as 110%, scroll positions are fractions that never quite reach the end. */
const END_SLACK = 3;

/**
 * Decides whether a press on Approve counts. The request must have been still, uncovered and
 * focused for half a second, and scrolled to its end. The press must be a real one, and not a key
 * repeat or the second click of a double click.
 */
export class ApprovalGuard {
  #stance: string | undefined;
  #since = Infinity;
  /** How tall the request was when its end was in view. If it grows, there is more to read. */
  #readHeight = 0;
  /** Whether the press under way began too early, or is a key that repeats. */
  #spoilt = false;
  readonly #watching = new AbortController();

  constructor(
    private readonly content: HTMLElement,
    private readonly button: HTMLElement,
    private readonly report: (hindrance: Hindrance | undefined) => void,
  ) {
    const { signal } = this.#watching;
    // No event fires when a browser window moves, so its position is polled.
    const timer = setInterval(() => this.#sample(), SAMPLE_MS);
    signal.addEventListener('abort', () => clearInterval(timer));
    for (const type of ['blur', 'focus', 'resize']) {
      addEventListener(type, () => this.#restart(), { signal });
    }
    document.addEventListener('visibilitychange', () => this.#restart(), { signal });
    content.addEventListener('scroll', () => this.#sample(), { signal });
    this.#sample();
  }

  stop(): void {
    this.#watching.abort();
  }

  /** A pointer or key went down on Approve. */
  begin(isRepeat: boolean): void {
    this.#spoilt = this.#sample() !== undefined || isRepeat;
    // Hammering on the button keeps it inert, so that it cannot catch the next request.
    if (this.#spoilt) this.#restart();
  }

  /** Whether this click counts. Assistive technology may click with no `begin` before. */
  accepts({ isTrusted, detail }: MouseEvent): boolean {
    const accepted = isTrusted && detail < 2 && !this.#spoilt && this.#sample() === undefined;
    this.#spoilt = false;
    if (accepted) this.#restart();
    return accepted;
  }

  #restart(): void {
    this.#stance = undefined;
    this.#sample();
  }

  #sample(): Hindrance | undefined {
    const stance = this.#currentStance();
    if (stance !== this.#stance) this.#since = performance.now();
    this.#stance = stance;
    const { scrollHeight, scrollTop, clientHeight } = this.content;
    const isWhole = this.content.getElementsByClassName('tg-filling').length === 0;
    const isAtEnd = isWhole && scrollHeight - scrollTop - clientHeight <= END_SLACK;
    if (stance !== undefined && isAtEnd) this.#readHeight = scrollHeight;

    let hindrance: Hindrance | undefined;
    if (stance === undefined) hindrance = 'away';
    else if (!isWhole || scrollHeight > this.#readHeight + END_SLACK) hindrance = 'unread';
    else if (performance.now() - this.#since < SETTLE_MS) hindrance = 'settling';
    this.report(hindrance);
    return hindrance;
  }

  /** Where the request is on the screen, or undefined if it is hidden, covered or out of focus. */
  #currentStance(): string | undefined {
    if (document.hidden || !document.hasFocus()) return undefined;
    const button = this.button.getBoundingClientRect();
    const hit = document.elementFromPoint(
      button.x + button.width / 2,
      button.y + button.height / 2,
    );
    if (!this.button.contains(hit)) return undefined;
    return JSON.stringify([screenX, screenY, button, this.content.getBoundingClientRect()]);
  }
}
