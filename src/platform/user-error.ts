const BRAND = Symbol.for("echofix.UserError");

/** A failure that the user can act on. Front ends show its message and next step, never its stack. */
export class UserError extends Error {
  readonly nextStep: string;

  /** Each bundle has its own copy of this class, and an error may pass from one to another. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === UserError
      ? value instanceof Error && BRAND in value
      : Function.prototype[Symbol.hasInstance].call(this, value);
  }

  constructor(
    /** Kebab-case and stable: programs read it from `--json`. */
    readonly code: string,
    details: { message: string; nextStep: string; cause?: unknown },
  ) {
    super(details.message, { cause: details.cause });
    this.nextStep = details.nextStep;
    Object.defineProperty(this, BRAND, {});
  }
}
