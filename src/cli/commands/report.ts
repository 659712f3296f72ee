import { STANDARD_IDS } from '../../standards/result.js';
import { EXIT_STATUS, defineCommand } from '../command.js';

export default defineCommand({
  usage: 'report <dir>',
  describe: 'Write the report of a stored run again, or judge it against another standard',
  options: (yargs) =>
    yargs
      .positional('dir', { type: 'string', demandOption: true, describe: 'The run folder' })
      .option('standard', { choices: STANDARD_IDS, describe: 'Its record and report go in DIR/STANDARD' })
      .option('out', {
        type: 'string',
        requiresArg: true,
        describe: 'Write them to this new folder, and leave DIR as it is',
      }),
  async run({ dir, standard, out, json }) {
    const [{ reportAgain }, { printRecord }] = await Promise.all([
      import('../../run/publish.js'),
      import('../print-record.js'),
    ]);
    const { record, reportPath } = await reportAgain(dir, { standard, out });
    await printRecord(json, record, reportPath);
    return EXIT_STATUS[record.verdict];
  },
});
