import { InputError } from '../errors.js';
import { fold } from '../inputs/names.js';
import { BAND_HZ } from './band.js';
import { type Block, brokenRow, column, evenStep, hertzIn, numberIn, setting } from './export-text.js';
import type { Recording, Trace } from './recording.js';

/** Each setting by Keysight's name, then by that of Rohde & Schwarz. */
const X_UNIT = ['X Axis Units', 'x-Unit'];
const Y_UNIT = ['Y Axis Units', 'y-Unit'];
const POINTS = ['Number of Points', 'Values'];
const MODE = ['Trace Type', 'Trace Mode'];

/** What a logarithmic unit reads at 0 dBm into 50 Ω. */
const ZERO_DBM = new Map([
  ['dbm', 0],
  ['dbmv', 46.99],
  ['dbuv', 106.99],
  ['dbμv', 106.99],
]);

export function isTraceExport(block: Block): boolean {
  return setting(block, ...Y_UNIT).length > 0 || setting(block, 'RBW').length > 0;
}

/** A swept analyzer's trace: Keysight's CSV or the ASCII export of Rohde & Schwarz. */
export function readTraceExport(name: string, blocks: Block[]): Recording {
  // Keysight puts further traces in further columns, Rohde & Schwarz in further blocks.
  const traces = blocks.flatMap((block) =>
    (setting(block, ...MODE).length > 0 ? setting(block, ...MODE) : [''])
      .slice(0, block.width - 1)
      .map((mode, index) => ({ block, mode, index })),
  );
  const held = traces.find(({ mode }) => fold(mode).startsWith('maxh'));
  const { block, mode, index } = held ?? traces[0];
  const axis = column(block, 0);
  const step = checkedStep(name, block, axis);
  const levelsDbm = levelsOf(name, block, index + 1);
  const resolutionBandwidthHz = hertzIn(name, block, 'RBW') ?? null;

  const [firstHz, lastHz] = [axis[0], axis[axis.length - 1]];
  if (setting(block, ...X_UNIT)[0]?.toLowerCase() === 's') {
    throw new InputError(
      `${name} is a trace at zero span. Export a max-hold trace of 406.0 to 406.1 MHz, or I/Q.`,
    );
  }
  if (lastHz <= BAND_HZ.low || firstHz >= BAND_HZ.high) {
    throw new InputError(
      `${name} is a trace of ${(firstHz / 1e6).toFixed(3)} to ${(lastHz / 1e6).toFixed(3)} MHz, which holds no beacon. Export one of 406.0 to 406.1 MHz.`,
    );
  }
  const trace: Trace = {
    kind: 'trace',
    capture: {
      kind: 'spectrum',
      levelsDbm,
      startHz: firstHz,
      stepHz: step,
      resolutionBandwidthHz,
      carrierDbm: null,
    },
    doubt: doubtAbout(held ? null : mode, setting(block, 'Detector')[index]),
  };
  return {
    format: 'analyzer trace',
    parts: [trace],
    fromInstrument: true,
    device:
      setting(block, 'Type')[0] ??
      [...block.settings.values()].find(([cell]) => /^[NEM]9\d{3}[A-Z]$/.test(cell))?.[0] ??
      null,
    notes: [],
    cutOff: null,
  };
}

function checkedStep(name: string, block: Block, axis: Float64Array): number {
  const points = numberIn(setting(block, ...POINTS)[0]);
  if (axis.length < points) {
    if (block.endedAt) throw brokenRow(name, block);
    throw new InputError(
      `${name} is cut off: it holds ${axis.length} of its ${points} points. Export it again.`,
    );
  }
  const step = evenStep(axis);
  if (step === null) {
    throw new InputError(
      `${name}: the points are not evenly spaced. Export the trace again, with a linear axis.`,
    );
  }
  return step;
}

function levelsOf(name: string, block: Block, index: number): Float32Array {
  const [unit = 'dBm'] = setting(block, ...Y_UNIT);
  const zeroDbm = ZERO_DBM.get(fold(unit));
  if (zeroDbm === undefined)
    throw new InputError(`${name} gives its levels in ${unit}. Export the trace in dBm.`);
  return Float32Array.from(column(block, index), (level) => level - zeroDbm);
}

function doubtAbout(otherMode: string | null, detector: string | undefined): string | null {
  const advice = 'Use max hold with the peak detector, until every point has seen a burst.';
  if (otherMode !== null)
    return `The trace is not marked as max hold, so it may have missed a spur. ${advice}`;
  const missesPeaks = /aver|rms|neg|min/i.test(detector ?? '');
  return missesPeaks ? `The ${detector} detector reads a spur too low. ${advice}` : null;
}
