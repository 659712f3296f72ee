import { fieldIds } from '../../coding/catalogue.js';
import { STANDARD_IDS } from '../../standards/result.js';
import { defineCommand } from '../command.js';
import { flagOf } from '../field-flags.js';

export default defineCommand({
  usage: 'encode [file]',
  describe: 'Build a message from its fields',
  options: (yargs) => {
    for (const id of fieldIds()) yargs.option(flagOf(id), { type: 'string', hidden: true });
    return yargs
      .positional('file', { type: 'string', describe: 'YAML or JSON with fields by id; flags override it' })
      .option('generation', {
        type: 'string',
        choices: ['1', '2'],
        requiresArg: true,
        describe: '1 if left out',
      })
      .option('protocol', { type: 'string', requiresArg: true, describe: 'standard-test if left out' })
      .option('standard', {
        choices: STANDARD_IDS,
        requiresArg: true,
        describe: 'itu633 has a coding of its own',
      })
      .option('position', {
        type: 'string',
        requiresArg: true,
        describe: 'Decimal degrees, degrees-minutes-seconds or an NMEA sentence',
      })
      .option('self-test', { type: 'boolean', describe: 'Mark the message as a self-test' })
      .option('cancellation', {
        type: 'boolean',
        describe: 'Cancel the alert: ELT(DT) and second generation',
      })
      .option('list', {
        type: 'string',
        describe: "List the protocols, or one protocol's fields. Each field is a flag",
      })
      .example('$0 encode --list rls', '')
      .example('$0 encode --country-code 227 --homing --position "43.73, 0.98"', '')
      .example(
        '$0 encode --generation 2 --country-code 227 --tac 9999 --serial-number 1 --beacon-type PLB',
        '',
      );
  },
  async run(args) {
    if (args.list !== undefined) return (await import('../list-protocols.js')).listProtocols(args);
    return (await import('../encode-message.js')).encodeMessage(args);
  },
});
