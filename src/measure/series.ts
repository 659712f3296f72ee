import { fitLine } from '../dsp/least-squares.js';
import { mean, rootMeanSquare, standardDeviation } from '../dsp/statistics.js';

/** One burst of a series: its time, and the mean frequency over each gate in hertz. */
export interface SeriesPoint {
  timeS: number;
  s1: number;
  s2: number;
  s3: number;
  /** Standard uncertainties of the above, independent from burst to burst. What is left out adds none. */
  noise?: { timeS?: number; s1?: number; s2?: number; s3?: number };
}

/** A value, and the standard uncertainty (k = 1) that the points' own uncertainties give it. */
export interface Estimate {
  value: number;
  noise: number;
}

type Gate = 'timeS' | 's1' | 's2' | 's3';
type Points<Needed extends Gate> = readonly Pick<SeriesPoint, Needed | 'noise'>[];

const PPB = 1e9;

function typicalNoise(points: Points<never>, gate: Gate): number {
  return rootMeanSquare(points.map((point) => point.noise?.[gate] ?? 0));
}

/** Noise both scatters the RMS of `count` values and raises it. */
function rmsEstimate(value: number, noiseEach: number, count: number): Estimate {
  const bias = value > noiseEach ? value - Math.sqrt(value ** 2 - noiseEach ** 2) : noiseEach;
  return { value, noise: Math.hypot(noiseEach / Math.sqrt(count), bias) };
}

/** The mean of S1, in hertz. */
export function nominalFrequency(points: Points<'s1'>): Estimate {
  const value = mean(points.map((point) => point.s1));
  return { value, noise: typicalNoise(points, 's1') / Math.sqrt(points.length) };
}

/** √( Σ((S2 - S3) / S2)² / 2n ), in ppb. */
export function shortTermStability(points: Points<'s2' | 's3'>): Estimate {
  const toPpb = PPB / Math.SQRT2;
  const value = toPpb * rootMeanSquare(points.map(({ s2, s3 }) => (s2 - s3) / s2));
  const noiseHz = Math.hypot(typicalNoise(points, 's2'), typicalNoise(points, 's3'));
  return rmsEstimate(value, (toPpb * noiseHz) / mean(points.map((point) => point.s2)), points.length);
}

export interface MediumTermStability {
  /** In ppb a minute. */
  meanSlope: Estimate;
  /** RMS about the line, divided by n, in ppb. */
  residualVariation: Estimate;
  /** The line passes through this point. */
  centre: { timeS: number; frequencyHz: number };
}

/** The least-squares line of S2 against each burst's time. Needs two points or more. */
export function mediumTermStability(points: Points<'timeS' | 's2'>): MediumTermStability {
  const line = fitLine(
    points.map((point) => point.timeS),
    points.map((point) => point.s2),
  );
  const toPpb = PPB / line.meanY;
  const noisePpb = toPpb * Math.hypot(typicalNoise(points, 's2'), line.slope * typicalNoise(points, 'timeS'));
  return {
    meanSlope: { value: 60 * toPpb * line.slope, noise: (60 * noisePpb) / Math.sqrt(line.spreadX) },
    residualVariation: rmsEstimate(toPpb * rootMeanSquare(line.residuals), noisePpb, points.length),
    centre: { timeS: line.meanX, frequencyHz: line.meanY },
  };
}

/** Start to start, in seconds. */
export function periodsOf(points: Points<'timeS'>): number[] {
  return points.slice(1).map((point, i) => point.timeS - points[i].timeS);
}

export interface PeriodStatistics {
  min: Estimate;
  max: Estimate;
  mean: Estimate;
  /** Divided by n - 1; NaN for a single period. */
  deviation: Estimate;
}

/** Of the periods between successive points, in seconds. Needs two points or more. */
export function periodStatistics(points: Points<'timeS'>): PeriodStatistics {
  const periods = periodsOf(points);
  const noise = Math.SQRT2 * typicalNoise(points, 'timeS');
  return {
    min: { value: periods.reduce((a, b) => Math.min(a, b), Infinity), noise },
    max: { value: periods.reduce((a, b) => Math.max(a, b), -Infinity), noise },
    // The errors of all times but the first and the last cancel.
    mean: { value: mean(periods), noise: noise / periods.length },
    deviation: rmsEstimate(standardDeviation(periods), noise, periods.length),
  };
}
