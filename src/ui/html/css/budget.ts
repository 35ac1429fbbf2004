/** The styles are over a limit. The text is then shown without them, and says so. */
export class StylesNotRead extends Error {}

/** Counts work and not time, so that a document reads the same on every device. */
export class Budget {
  constructor(private left: number) {}

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw new StylesNotRead();
  }
}
