import { InputError } from '../../errors.js';
import { parseChannel, parseQuantity } from '../../inputs/quantity.js';
import { RAW_FORMATS } from '../../captures/recording.js';
import { STANDARD_IDS } from '../../standards/result.js';
import { defineCommand, EXIT_STATUS } from '../command.js';

/** An option that takes a number, with or without its unit. */
function quantity(
  flag: string,
  describe: string,
  parse: (text: string) => number,
  least = -Infinity,
): {
  type: 'string';
  requiresArg: true;
  describe: string;
  coerce: (given: string) => number;
} {
  const coerce = (given: string): number => {
    try {
      if (Array.isArray(given))
        throw new InputError('it is given more than once. Give it once: it holds for all the files.');
      const value = parse(given);
      if (value >= least) return value;
      throw new InputError(`${value} is too small. Give ${least} or more, or add its unit.`);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`--${flag}: ${error.message}`) : error;
    }
  };
  return { type: 'string', requiresArg: true, describe, coerce };
}

const inUnit = (unit: string) => (text: string) => parseQuantity(text, unit);

export default defineCommand({
  usage: 'analyze',
  describe: 'Judge recordings: I/Q, receiver audio, analyzer traces and counter tables',
  options: (yargs) =>
    yargs
      // The files are no declared positional, from which yargs would drop a lone dash.
      .usage('$0 analyze <files..>\n\nJudges recordings as one series. A file named - is standard input.')
      .strict(false)
      .strictOptions()
      .option('format', { choices: RAW_FORMATS, describe: 'Of raw I/Q' })
      .option('sample-rate', quantity('sample-rate', 'In Hz, or like 2.4M', inUnit('Hz'), 1))
      .option('center-frequency', quantity('center-frequency', 'In Hz, or like 406.05MHz', inUnit('Hz'), 1e6))
      .option(
        'full-scale-dbm',
        quantity('full-scale-dbm', "Power at the beacon's port of a full-scale sample", inUnit('dBm')),
      )
      .option(
        'path-loss',
        quantity(
          'path-loss',
          'In dB, from the beacon to an analyzer that saved its own format',
          inUnit('dB'),
          0,
        ),
      )
      .option(
        'reference-accuracy',
        quantity('reference-accuracy', "The receiver's largest frequency error, in ppm", inUnit('ppm'), 0),
      )
      .option(
        'reference-drift',
        quantity('reference-drift', "The receiver's largest drift, in ppb/min", inUnit('ppb/min'), 0),
      )
      .option('iq-sense', {
        choices: ['normal', 'swapped'] as const,
        describe: 'Whether the receiver swaps I and Q',
      })
      .option('signal', { choices: ['iq', 'audio'] as const, describe: 'What a stereo WAV file holds' })
      .option('channel', quantity('channel', "The beacon's channel, in MHz", parseChannel))
      .option('beacon', {
        type: 'string',
        requiresArg: true,
        describe: 'Beacon file: what the maker declares',
      })
      .option('standard', {
        choices: STANDARD_IDS,
        describe: "Default: the Cospas-Sarsat specification of the beacon's generation",
      })
      .option('out', {
        type: 'string',
        requiresArg: true,
        describe: 'Write a run folder with the PDF report and the evidence',
      })
      .check((args) => {
        const repeated = Object.keys(args).find((flag) => flag !== '_' && Array.isArray(args[flag]));
        if (repeated)
          throw new InputError(
            `--${repeated} is given more than once. Give it once: it holds for all the files.`,
          );
        return true;
      })
      .example('$0 analyze beacon.sigmf-meta --out runs/beacon', '')
      .example('$0 analyze - --format cu8 --sample-rate 2.4M --center-frequency 406.3M', ''),
  async run(args) {
    const [{ analyzeFiles }, { printRecord }, { progressBar }] = await Promise.all([
      import('../../analysis/analyze.js'),
      import('../print-record.js'),
      import('../../analysis/progress-bar.js'),
    ]);
    const bar = progressBar(process.stderr);
    const { record, reportPath } = await analyzeFiles(args._.slice(1).map(String), {
      format: args.format,
      sampleRateHz: args.sampleRate,
      centerFrequencyHz: args.centerFrequency,
      fullScaleDbm: args.fullScaleDbm,
      pathLossDb: args.pathLoss,
      referenceAccuracyPpm: args.referenceAccuracy,
      referenceDriftPpbPerMin: args.referenceDrift,
      iqSense: args.iqSense,
      signal: args.signal,
      channelHz: args.channel,
      beacon:
        args.beacon === undefined
          ? undefined
          : (await import('../../inputs/beacon-file.js')).readBeaconFile(args.beacon),
      standard: args.standard,
      out: args.out,
      onProgress: bar.update,
    }).finally(bar.clear);
    await printRecord(args.json, record, reportPath);
    const verdicts = [record, ...(record.otherBeacons ?? [])].map(({ verdict }) => verdict);
    return EXIT_STATUS[
      verdicts.includes('fail') ? 'fail' : verdicts.includes('incomplete') ? 'incomplete' : 'pass'
    ];
  },
});
