import { endianness } from 'node:os';
import { InputError } from '../errors.js';
import { fold } from '../inputs/names.js';
import { convert } from '../inputs/quantity.js';
import { memorySource } from './byte-source.js';
import { type Block, brokenRow, column, evenStep, numberIn, setting } from './export-text.js';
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
}

function labelOf(heading: string): string {
  return heading.replace(/^[#%]\s*|\s*[([].*$/g, '');
}

/** Where I and Q stand; null if the block is something else. */
export function findIqColumns(block: Block): Columns | null {
  const place = (pattern: RegExp): number =>
    block.headings.slice(0, block.width).findIndex((heading) => pattern.test(labelOf(heading)));
  const named = { i: place(IN_PHASE), q: place(QUADRATURE), time: place(TIME) };
  if (named.i >= 0 && named.q >= 0) return named;
  const headed =
    block.headings.length === block.width && block.headings.every((cell) => Number.isNaN(numberIn(cell)));
  if (headed || block.width > 3 || block.numbers.length < FEWEST_UNHEADED_ROWS * block.width) return null;
  return block.width === 2 ? { i: 0, q: 1, time: -1 } : { time: 0, i: 1, q: 2 };
}

/** I/Q as text: two columns, with or without a time column, bare or under an instrument's settings. */
export function readIqCsv(name: string, blocks: Block[], columns: Columns, options: ReadOptions): Recording {
  const [block] = blocks;
  if (blocks.length > 1) throw brokenRow(name, block);
  const [inPhase, quadrature] = [column(block, columns.i), column(block, columns.q)];
  const samples = Float32Array.from(
    { length: 2 * inPhase.length },
    (_, i) => (i % 2 ? quadrature : inPhase)[i >> 1],
  );
  const fromInstrument = block.settings.has(fold('DataImportExport_MandatoryData'));
  const hertz = (...names: string[]): number | undefined => {
    const [value, unit = 'Hz'] = setting(block, ...names);
    return value === undefined ? undefined : convert(numberIn(value), unit, 'Hz') || undefined;
  };
  const statedRateHz =
    hertz('Ch1_Clock[Hz]', 'Sample rate', 'Sample rate (Hz)', 'Sampling rate') ??
    (options.sampleRateHz === undefined && columns.time >= 0
      ? rateOfTimes(name, block, columns.time)
      : undefined);
  const statedCenterHz = hertz(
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

function rateOfTimes(name: string, block: Block, index: number): number {
  const step = evenStep(column(block, index));
  if (step === null) {
    throw new InputError(
      `${name}: the times are not evenly spaced, so rows are missing or the times are rounded. If no row is missing, give --sample-rate.`,
    );
  }
  const heading = block.headings[index] ?? '';
  const unit = /[([]\s*(\S+?)\s*[)\]]/.exec(heading)?.[1] ?? TIME.exec(heading)?.groups?.unit ?? 's';
  return 1 / convert(step, unit, 's');
}
