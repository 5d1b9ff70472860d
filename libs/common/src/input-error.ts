export interface Problem {
  /** The key of the sweep that it concerns, if one does. */
  readonly field?: string;
  readonly message: string;
}

/** Something that the user gave is wrong: exit status 2, or HTTP 400. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly problems: readonly Problem[];

  constructor(problems: string | readonly Problem[], field?: string) {
    const all = typeof problems === 'string' ? [{ field, message: problems }] : problems;
    super(all.map(({ message }) => message).join('\n'));
    this.problems = all;
  }
}
