/** Consuming this many characters takes about as long as one callout. */
const CHARACTERS_PER_STEP = 200;

/** Limits a search with callouts by counting work, not time, so that it stops at the same point on a busy machine. */
export class StepBudget {
  constructor(
    private left: number,
    private position = 0,
  ) {}

  /** Records a callout at this position in the subject. Returns whether any budget is left. */
  allows(position: number): boolean {
    this.left -= 1 + Math.max(position - this.position, 0) / CHARACTERS_PER_STEP;
    this.position = position;
    return this.left > 0;
  }
}
