import type { Argv } from 'yargs';
import type { RunRequest } from '../run/request.js';
import { STANDARD_IDS, type StandardId } from '../standards/result.js';
import { EXIT_STATUS } from './command.js';
import { print } from './output.js';

export interface RunOptions {
  plan: string | undefined;
  standard: StandardId | undefined;
  out: string | undefined;
  resume: string | undefined;
  repeat: string[] | undefined;
  'dry-run': boolean | undefined;
}

/** The options that `run` and `demo` share. */
export function runOptions<T>(yargs: Argv<T>): Argv<T & RunOptions> {
  const text = { type: 'string', requiresArg: true } as const;
  return yargs
    .option('plan', { ...text, describe: 'electrical (default), type-approval, production, or a plan file' })
    .option('standard', {
      ...text,
      choices: STANDARD_IDS,
      describe: "Default: t001 or t018, by the beacon's generation",
    })
    .option('out', { ...text, describe: 'A new folder for the run; default: runs/ID' })
    .option('resume', { ...text, describe: 'Go on with the run in this folder' })
    .option('repeat', { ...text, array: true, describe: 'With --resume: run these steps again' })
    .option('dry-run', { type: 'boolean', describe: 'Check the files and show the steps; run nothing' });
}

export async function carryOut(
  args: RunOptions & { json: boolean },
  source: Pick<RunRequest, 'bench' | 'beacon' | 'demo'>,
): Promise<number> {
  const [{ RunSession }, { openTerminal }, { runSuites }, { printRecord }] = await Promise.all([
    import('../run/session.js'),
    import('../run/terminal.js'),
    import('../run/run-suites.js'),
    import('./print-record.js'),
  ]);
  const { plan, standard, out, resume, repeat } = args;
  const terminal = openTerminal();
  const session = new RunSession({ plan, standard, out, resume, repeat, ...source }, terminal);
  try {
    const steps = await session.prepare();
    if (args['dry-run']) {
      print(args.json, { steps }, () => 'Nothing was run.');
      return 0;
    }
    await runSuites(session.steps, await session.begin(), (text) => terminal.say(text));
    const { record, reportPath } = await session.finish();
    await printRecord(args.json, record, reportPath);
    return EXIT_STATUS[record.verdict];
  } finally {
    await session.close();
  }
}
