/** An error that the user can mend. Its message names the cause and the mend, and prints without a stack. */
export abstract class Bench406Error extends Error {
  abstract readonly exitStatus: 2 | 3;
}

/** Bad input or usage. */
export class InputError extends Bench406Error {
  override readonly name: string = 'InputError';
  readonly exitStatus = 2;
}

/** The bench failed: an instrument, a link, the disk. Never the beacon's failure. */
export class BenchError extends Bench406Error {
  override readonly name: string = 'BenchError';
  readonly exitStatus = 3;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The system's error code, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}
