import type { Examination } from '../../bench/doctor.js';
import { EXIT_STATUS, defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { inform, print } from '../output.js';

const MARKS = { ok: 'ok', warning: 'warning', failed: 'FAILED' };

function describe({ ok, checks, results, setup }: Examination): string {
  const lines = checks.map(
    ({ status, subject, detail }) => `${MARKS[status].padEnd(9)}${subject.padEnd(13)}${detail}`,
  );
  for (const missing of new Set(results.map((result) => result.missing))) {
    const ids = results.filter((result) => result.missing === missing).map(({ id }) => id);
    const heading = missing === null ? 'This bench can deliver:' : `Not measured, for want of ${missing}:`;
    lines.push(
      '',
      heading,
      ids
        .join(', ')
        .replace(/(.{1,98})( |$)/g, '  $1\n')
        .trimEnd(),
    );
  }
  const bench = setup.simulated ? 'The SIMULATED bench' : 'The bench';
  return printable([...lines, '', ok ? `${bench} is ready.` : `${bench} is not ready.`].join('\n'));
}

export default defineCommand({
  usage: 'doctor',
  describe: 'Check whether a run can succeed on a bench, and which results it can deliver',
  options: (yargs) =>
    yargs
      .option('bench', { type: 'string', default: 'bench.yaml', requiresArg: true, describe: 'Bench file' })
      .option('beacon', {
        type: 'string',
        requiresArg: true,
        describe: 'Beacon file; default: first generation',
      }),
  async run({ bench, beacon, json }) {
    const { readBenchFile } = await import('../../bench/bench-file.js');
    const { readBeaconFile } = await import('../../inputs/beacon-file.js');
    const { examineBench, requireFit } = await import('../../bench/doctor.js');
    const examination = await examineBench(
      readBenchFile(bench),
      beacon === undefined ? null : readBeaconFile(beacon),
    );
    // An instrument that does not answer is the one thing to say.
    if (!json && examination.results.length === 0) requireFit(examination);
    print(json, examination, () => describe(examination));
    if (json)
      for (const { status, detail } of examination.checks) if (status === 'failed') inform(printable(detail));
    return examination.ok ? 0 : EXIT_STATUS.incomplete;
  },
});
