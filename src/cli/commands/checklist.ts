import { STANDARD_IDS } from '../../standards/result.js';
import { defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { print } from '../output.js';

export default defineCommand({
  usage: 'checklist',
  describe: 'Write a blank checklist of what no instrument measures',
  options: (yargs) =>
    yargs
      .option('beacon', {
        type: 'string',
        demandOption: true,
        requiresArg: true,
        describe: 'The beacon file',
      })
      .option('standard', { choices: STANDARD_IDS, describe: 'Default: t001, or t018 for generation 2' })
      .option('out', {
        type: 'string',
        requiresArg: true,
        describe: 'A new .yaml or .csv file; default: YAML on stdout',
      })
      .example('$0 checklist --beacon beacon.yaml --standard gb14391 --out checklist.csv', ''),
  async run({ beacon, standard, out, json }) {
    const { blankChecklist } = await import('../blank-checklist.js');
    const { text, ...listing } = blankChecklist(beacon, standard, out);
    const done = `Wrote ${listing.items.length} items to ${out}. Name it under "checklist" in the beacon file.`;
    print(json, listing, () => printable(out === undefined ? text : done));
    return 0;
  },
});
