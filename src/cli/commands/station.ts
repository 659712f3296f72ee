import { InputError } from '../../errors.js';
import { parseQuantity } from '../../inputs/quantity.js';
import { STANDARD_IDS } from '../../standards/result.js';
import { defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { inform, print } from '../output.js';

const text = { type: 'string', requiresArg: true } as const;

export default defineCommand({
  usage: 'station',
  describe: "Serve the production line's pages and API until Ctrl-C",
  options: (yargs) =>
    yargs
      .parserConfiguration({ 'duplicate-arguments-array': false, 'parse-numbers': false })
      .options({
        demo: { type: 'boolean', describe: 'Test simulated units on the simulated bench' },
        bench: { ...text, describe: 'The bench file' },
        beacon: { ...text, describe: 'The beacon file of the model' },
        'work-order': { ...text, describe: 'CSV of the serials and the coding that each must have' },
        serials: { ...text, describe: 'Instead of a work order: a range, like EX-0001..EX-0500' },
        lot: { ...text, describe: 'The lot of units for which the work order names none' },
        plan: {
          ...text,
          default: 'production',
          describe: "A plan file, for the maker's limits and more bursts",
        },
        standard: {
          ...text,
          choices: STANDARD_IDS,
          describe: "Default: t001 or t018, by the beacon's generation",
        },
        timeout: { ...text, default: '60 s', describe: 'How long to wait for each self-test burst' },
        name: { ...text, describe: "The station's name; default: the computer's" },
        db: {
          ...text,
          describe: 'An SQLite file or postgres:// URL; default: station.db, or station-demo.db',
        },
        spool: { ...text, describe: 'The folder in which units wait while the database is away' },
        host: { ...text, default: '127.0.0.1', describe: 'Any but loopback needs a token in BENCH406_TOKEN' },
        port: { type: 'number', requiresArg: true, default: 4060, describe: '0 takes any free port' },
      })
      .conflicts({ demo: ['bench', 'beacon', 'work-order', 'serials'], serials: 'work-order' })
      .example('$0 station --demo', 'Try it; any serial will do')
      .example('$0 station --bench bench.yaml --beacon beacon.yaml --work-order order.csv', ''),
  async run(args) {
    if (!Number.isInteger(args.port) || args.port < 0 || args.port > 65_535)
      throw new InputError('--port takes a whole number from 0 to 65535.');
    const timeoutS = parseQuantity(args.timeout, 's');
    if (timeoutS < 1 || timeoutS > 3600) throw new InputError('--timeout takes 1 s to 1 h, like "90 s".');

    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    const { startStation } = await import('../../station/station.js');
    const station = await startStation({ ...args, timeoutS, token: process.env.BENCH406_TOKEN }, (line) =>
      inform(printable(line)),
    );
    const { url } = station;
    print(args.json, { url }, () => `Operator: ${url}/\nQuality:  ${url}/quality\nStop with Ctrl-C.`);
    await stopped;
    await station.close();
    return 0;
  },
});
