import type { ArgumentsCamelCase, Argv } from 'yargs';
import type { Verdict } from '../standards/result.js';

export interface GlobalOptions {
  json: boolean;
}

/** A command's file stays light: `run` imports what it needs, so that no command pays for another. */
export interface Command<Options = object> {
  /** In yargs' notation: `verify <dir>`. */
  usage: string;
  describe: string;
  options(yargs: Argv<GlobalOptions>): Argv<GlobalOptions & Options>;
  /** Returns the exit status. */
  run(args: ArgumentsCamelCase<GlobalOptions & Options>): Promise<number>;
}

/** Infers a command's option types from its `options`. */
export function defineCommand<Options>(command: Command<Options>): Command<Options> {
  return command;
}

export const EXIT_STATUS: Record<Verdict, number> = { pass: 0, fail: 1, incomplete: 3 };
