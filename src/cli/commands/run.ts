import { defineCommand } from '../command.js';
import { carryOut, runOptions } from '../run-command.js';

export default defineCommand({
  usage: 'run',
  describe: 'Test a beacon on real instruments',
  options: (yargs) =>
    runOptions(
      yargs
        .option('bench', {
          type: 'string',
          requiresArg: true,
          describe: 'The bench file: instruments and path loss',
        })
        .option('beacon', {
          type: 'string',
          requiresArg: true,
          describe: 'The beacon file: what the maker declares',
        }),
    ),
  run: (args) => carryOut(args, { bench: args.bench, beacon: args.beacon }),
});
