import { defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { print } from '../output.js';

export default defineCommand({
  usage: 'init [dir]',
  describe: 'Write a bench file and a beacon file to fill in',
  options: (yargs) =>
    yargs.positional('dir', { type: 'string', default: '.', describe: 'Where to write them' }),
  async run({ dir, json }) {
    const { writeStarterFiles } = await import('../../bench/init.js');
    const { written, kept } = writeStarterFiles(dir);
    const lines = [
      ...written.map((path) => `wrote ${path}`),
      ...kept.map((path) => `kept  ${path}, which was there already`),
      '',
      'Fill in bench.yaml and beacon.yaml, and check them in their folder with:',
      '  bench406 doctor --bench bench.yaml --beacon beacon.yaml',
    ];
    print(json, { written, kept }, () => printable(lines.join('\n')));
    return 0;
  },
});
