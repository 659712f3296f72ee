import type { BurstTraces, Curve } from '../../src/measure/measurement.js';
import type { RecordedBurst } from '../../src/record/record.js';
import { extent, padded, type Range } from '../layout/axis.js';
import type { Chart, Series } from '../layout/chart.js';
import { COLORS, CURVE_COLORS } from '../layout/theme.js';
import { resultOf, type Stage } from '../stage.js';
import { limitMarks } from './captions.js';
import { errorVectorChart } from './error-vectors.js';
import { describePeak, peaksUnderMask } from './peaks.js';

/** One kind of plot of a single burst. */
export interface BurstPlot {
  title: string;
  /** The trace without which it cannot be drawn. */
  trace: keyof BurstTraces;
  /** The results that it bears on, the foremost first. */
  results: string[];
  /** Opens the caption. */
  lead?: string;
  narrow?: boolean;
  height?: number;
  chart(curve: Curve, source: { traces: BurstTraces; burst: RecordedBurst; stage: Stage }): Chart;
}

const MILLISECONDS = 'Time from the start of the burst (ms)';

function scaled({ x, y }: Curve, xFactor: number, yFactor = 1): Curve {
  return { x: x.map((value) => value * xFactor), y: y.map((value) => value * yFactor) };
}

function line(curve: Curve, xFactor: number, yFactor = 1): Series {
  return { ...scaled(curve, xFactor, yFactor), stroke: 'line' };
}

/** From somewhat below the curve, but no lower than the floor: noise dips without end on a decibel scale. */
function decibelRange(floor: number, ...lists: number[][]): Range {
  const [low, high] = extent(...lists) ?? [floor, 0];
  return padded([Math.max(floor, low), high], 0.05);
}

/** The peaks that fail, or else the one that comes nearest to it. */
function peakSeries(spectrum: Curve, mask: Curve, stage: Stage): Series[] {
  const peaks = peaksUnderMask(spectrum, mask);
  if (peaks.length === 0) return [];
  const failing =
    resultOf(stage, 'spuriousMargin')?.verdict === 'fail' ? peaks.filter(({ roomDb }) => roomDb < 0) : [];
  const marked = failing.length > 0 ? failing : [peaks[0]];
  const points = { x: marked.map((peak) => peak.offsetHz / 1e3), y: marked.map((peak) => peak.levelDbc) };
  return failing.length > 0
    ? [{ ...points, stroke: 'crosses', label: `Above the mask; worst: ${describePeak(peaks[0])}` }]
    : [{ ...points, stroke: 'dots', color: COLORS.ink, label: `Least margin: ${describePeak(peaks[0])}` }];
}

export const BURST_PLOTS: BurstPlot[] = [
  {
    title: 'Power envelope',
    trace: 'envelope',
    results: ['burstDuration', 'power', 'preBurstPower', 'interBurstPower'],
    narrow: true,
    chart(envelope, { burst, stage }) {
      const { power } = burst.values;
      const levels = envelope.y.map((level) => level + (power ?? 0));
      const marks = power === undefined ? [] : limitMarks(stage, 'power', 'preBurstPower', 'interBurstPower');
      const range = decibelRange((power ?? 0) - 80, levels, ...marks.map(({ at }) => at));
      return {
        x: { label: MILLISECONDS },
        y: { label: power === undefined ? 'Relative power (dB)' : 'Power (dBm)', range },
        series: [line({ x: envelope.x, y: levels }, 1e3)],
        marks,
      };
    },
  },
  {
    title: 'Power rise',
    trace: 'powerRise',
    results: ['powerRiseTime'],
    narrow: true,
    chart: (rise) => ({
      x: { label: 'Time from the 90 % point (ms)' },
      y: { label: 'Power (% of steady level)' },
      series: [line(rise, 1e3, 100)],
      marks: [{ axis: 'y', at: [10, 90], stroke: 'guide', label: '10 % and 90 %' }],
    }),
  },
  {
    title: 'Phase modulation',
    trace: 'phase',
    results: ['phasePositive', 'phaseNegative', 'modulationSymmetry', 'bitRate'],
    height: 112,
    chart: (phase, { stage }) => ({
      x: { label: MILLISECONDS },
      y: { label: 'Phase (rad)' },
      series: [line(phase, 1e3)],
      marks: limitMarks(stage, 'phasePositive', 'phaseNegative').map((marks) => ({
        ...marks,
        label: 'Limits of the settled levels',
      })),
    }),
  },
  {
    title: 'Mean phase edges',
    trace: 'risingEdge',
    results: ['modulationRiseTime', 'modulationFallTime'],
    narrow: true,
    chart(rising, { traces: { fallingEdge }, burst: { values } }) {
      const at = [values.phasePositive, values.phaseNegative].flatMap((level) =>
        level ? [0.9 * level] : [],
      );
      const falling = fallingEdge
        ? [{ ...line(fallingEdge, 1e6), label: 'Falling', color: CURVE_COLORS[1] }]
        : [];
      return {
        x: { label: 'Time from the middle of the edge (µs)' },
        y: { label: 'Phase (rad)' },
        series: [{ ...line(rising, 1e6), label: 'Rising' }, ...falling],
        marks: at.length > 0 ? [{ axis: 'y', at, stroke: 'guide', label: '0.9 of each level' }] : [],
      };
    },
  },
  {
    title: 'Constellation',
    trace: 'constellation',
    results: ['iqAmplitudeRatio'],
    narrow: true,
    height: 140,
    chart(points) {
      const reach = 1.3 * Math.max(...(extent(points.x, points.y) ?? [1]).map(Math.abs));
      const range: Range = [-reach, reach];
      return {
        x: { label: 'I', range },
        y: { label: 'Q', range },
        series: [{ ...points, stroke: 'dots' }],
        square: true,
      };
    },
  },
  {
    title: 'Error vectors',
    trace: 'constellation',
    results: ['evm'],
    narrow: true,
    height: 140,
    chart: (points, { stage }) => errorVectorChart(points, resultOf(stage, 'evm')?.limit?.max),
  },
  {
    title: 'Chip timing error',
    trace: 'chipTimingError',
    results: ['chipRate', 'chipRateVariation'],
    narrow: true,
    height: 104,
    chart: (error) => ({
      x: { label: MILLISECONDS },
      y: { label: 'Error (chips)', minSpan: 0.02 },
      series: [line(error, 1e3)],
    }),
  },
  {
    title: 'Frequency through the burst',
    trace: 'frequency',
    lead: 'Offset from the frequency measured for this burst',
    height: 104,
    results: [],
    narrow: true,
    chart: (frequency) => ({
      x: { label: MILLISECONDS },
      y: { label: 'Offset (Hz)', minSpan: 1 },
      series: [line(frequency, 1e3)],
    }),
  },
  {
    title: 'Spectrum under the mask',
    trace: 'spectrum',
    results: ['spuriousMargin', 'outOfBandPower'],
    height: 148,
    chart(spectrum, { traces: { mask }, stage }) {
      return {
        x: { label: 'Offset from the carrier (kHz)' },
        y: { label: 'Level in 100 Hz (dBc)', range: decibelRange(-100, spectrum.y, mask?.y ?? []) },
        series: [
          { ...line(spectrum, 1e-3), label: 'Spectrum' },
          ...(mask ? [{ ...scaled(mask, 1e-3), stroke: 'limit' as const, label: 'Mask' }] : []),
          ...(mask ? peakSeries(spectrum, mask, stage) : []),
        ],
      };
    },
  },
];
