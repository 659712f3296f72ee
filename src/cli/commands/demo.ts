import { InputError } from '../../errors.js';
import { BEACON_TYPES } from '../../inputs/beacon.js';
import { parseQuantity } from '../../inputs/quantity.js';
import { defineCommand } from '../command.js';
import { carryOut, runOptions } from '../run-command.js';

export default defineCommand({
  usage: 'demo',
  describe: 'Test a simulated beacon on the simulated bench',
  options: (yargs) =>
    runOptions(yargs)
      .option('generation', { type: 'number', choices: [1, 2] as const, describe: 'Default: 1' })
      .option('type', { choices: BEACON_TYPES, describe: 'Default: EPIRB' })
      .option('rls', { type: 'boolean', describe: 'A beacon with the return link service' })
      .option('3ld', { type: 'boolean', describe: "An ELT(DT) that sends its operator's designator" })
      .option('two-way', {
        type: 'boolean',
        describe: 'A second-generation beacon with two-way communication',
      })
      .option('lifetime', {
        type: 'string',
        requiresArg: true,
        describe: 'The lifetime that it declares, like 48h',
      })
      .option('fault', {
        type: 'string',
        array: true,
        requiresArg: true,
        describe: 'The id of a result that the beacon is to fail',
      })
      .option('seed', {
        type: 'number',
        requiresArg: true,
        describe: 'The same seed gives the same values; default: 1',
      }),
  run: (args) => {
    const { seed, generation, type, rls, twoWay, fault: faults } = args;
    if (seed !== undefined && !Number.isSafeInteger(seed))
      throw new InputError('--seed must be a whole number, like 7.');
    const lifetimeHours = args.lifetime === undefined ? undefined : parseQuantity(args.lifetime, 'h');
    return carryOut(args, {
      demo: { lifetimeHours, seed, generation, type, rls, twoWay, faults, sends3ld: args['3ld'] },
    });
  },
});
