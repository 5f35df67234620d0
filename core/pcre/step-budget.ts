/** Passing over this many characters takes about as long as one step that is watched. */
const CHARACTERS_PER_STEP = 200;

/** A bound on a watched search that counts its work, and so ends it at the same place on a busy machine. */
export class StepBudget {
  constructor(
    private left: number,
    private position = 0,
  ) {}

  /** Takes note of a step at this place in the subject, and says whether another may follow. */
  allows(position: number): boolean {
    this.left -= 1 + Math.max(position - this.position, 0) / CHARACTERS_PER_STEP;
    this.position = position;
    return this.left > 0;
  }
}
