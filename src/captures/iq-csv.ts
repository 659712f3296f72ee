import { endianness } from 'node:os';
import { InputError } from '../errors.js';
import { fold } from '../inputs/names.js';
import { convert } from '../inputs/quantity.js';
import { memorySource } from './byte-source.js';
import { type Block, brokenRow, column, evenStep, hertzIn, numberIn, setting } from './export-text.js';
import {
  type ReadOptions,
  type Recording,
  RMS_VOLT_DBM,
  type SampleStream,
  settleSampleRate,
  UNDATED_START,
} from './recording.js';
import { parseTimestamp } from './timestamp.js';

const IN_PHASE = /^(i|re|real|in.?phase|i.?data|.*_i)$/i;
const QUADRATURE = /^(q|im|imag|imaginary|quadrature|q.?data|.*_q)$/i;
const TIME = /^(t|time|seconds)([ _/]+(?<unit>[mµμun]?s))?$/i;
/** More rows than a counter's table has, and fewer than a burst's samples. */
const FEWEST_UNHEADED_ROWS = 1000;

interface Columns {
  i: number;
  q: number;
  /** -1 without one. */
  time: number;
  timeHeading: string;
}

function labelOf(heading: string): string {
  return heading.replace(/^[#%]\s*|\s*[([].*$/g, '');
}

function namedColumns(headings: string[]): Columns | null {
  const place = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(labelOf(heading)));
  const [i, q, time] = [IN_PHASE, QUADRATURE, TIME].map(place);
  return i >= 0 && q >= 0 ? { i, q, time, timeHeading: headings[time] ?? '' } : null;
}

/** Where I and Q stand; null if the block is something else. */
export function findIqColumns(name: string, { above, width, numbers }: Block): Columns | null {
  const headingAt = above.findIndex(({ cells }) => namedColumns(cells));
  const columns = namedColumns(above[headingAt]?.cells ?? []);
  if (columns) {
    // A row of units may stand under the headings, but a row with a digit is a broken sample.
    const broken = above.slice(0, headingAt).findLast(({ cells }) => /\p{Nd}/u.test(cells.join()));
    if (broken || Math.max(columns.i, columns.q, columns.time) >= width) {
      throw new InputError(
        `${name}, line ${broken?.line ?? above[0].line + 1}: the row does not begin with a number for each of time, I and Q. Mend it, or export the file again.`,
      );
    }
    const unit = /[mµμun]?s/.exec(above[headingAt - 1]?.cells[columns.time] ?? '')?.[0];
    return unit ? { ...columns, timeHeading: `(${unit})` } : columns;
  }
  const headed =
    above[0]?.cells.length === width && above[0].cells.every((cell) => Number.isNaN(numberIn(cell)));
  if (headed || width > 3 || numbers.length < FEWEST_UNHEADED_ROWS * width) return null;
  return { i: width - 2, q: width - 1, time: width - 3, timeHeading: '' };
}

/** I/Q as text: two columns, with or without a time column, bare or under an instrument's settings. */
export function readIqCsv(name: string, blocks: Block[], columns: Columns, options: ReadOptions): Recording {
  const [block] = blocks;
  const endsInRow = blocks.length === 2 && blocks[1].numbers.length < block.width;
  if (blocks.length > 1 && !endsInRow) throw brokenRow(name, block);
  const [inPhase, quadrature] = [column(block, columns.i), column(block, columns.q)];
  const samples = Float32Array.from(
    { length: 2 * inPhase.length },
    (_, i) => (i % 2 ? quadrature : inPhase)[i >> 1],
  );
  const fromInstrument = block.settings.has(fold('DataImportExport_MandatoryData'));
  const statedRateHz =
    hertzIn(name, block, 'Ch1_Clock[Hz]', 'Sample rate', 'Sample rate (Hz)', 'Sampling rate') ??
    (options.sampleRateHz === undefined && columns.time >= 0 ? rateOfTimes(name, block, columns) : undefined);
  const statedCenterHz = hertzIn(
    name,
    block,
    'Ch1_CenterFrequency[Hz]',
    'Center frequency',
    'Center frequency (Hz)',
    'Centre frequency',
  );
  const stream: SampleStream = {
    kind: 'iq',
    bytes: memorySource(name, Buffer.from(samples.buffer)),
    encoding: { type: 'f32', bigEndian: endianness() === 'BE' },
    stride: 2,
    firstValue: 0,
    polar: setting(block, 'Format')[0]?.toLowerCase() === 'polar',
    sampleRateHz: settleSampleRate(name, statedRateHz, options),
    centerFrequencyHz: options.centerFrequencyHz ?? statedCenterHz ?? null,
    fullScaleDbm: options.fullScaleDbm ?? (fromInstrument ? RMS_VOLT_DBM : null),
    start: parseTimestamp(setting(block, 'DateTime')[0] ?? '') ?? UNDATED_START,
  };
  const short = inPhase.length < numberIn(setting(block, 'Ch1_Samples')[0]);
  return {
    format: fromInstrument ? 'R&S I/Q CSV' : 'I/Q CSV',
    parts: [stream],
    fromInstrument,
    device: fromInstrument ? (setting(block, 'Name')[0] ?? null) : null,
    notes: block.endedAt ? [`Its samples end at line ${block.endedAt.line}; the rest is not read.`] : [],
    cutOff: short ? 'it holds fewer samples than it announces' : null,
  };
}

function rateOfTimes(name: string, block: Block, { time, timeHeading: heading }: Columns): number {
  const step = evenStep(column(block, time));
  if (step === null) {
    throw new InputError(
      `${name}: the times are not evenly spaced, so rows are missing or the times are rounded. If no row is missing, give --sample-rate.`,
    );
  }
  const unit = /[([]\s*(\S+?)\s*[)\]]/.exec(heading)?.[1] ?? TIME.exec(heading)?.groups?.unit ?? 's';
  return 1 / convert(step, unit, 's');
}
