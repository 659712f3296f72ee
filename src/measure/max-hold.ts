import type { SpectrumCapture } from '../captures/capture.js';
import { median, quantile } from '../dsp/statistics.js';
import { thin } from './curves.js';
import { MASK_BAND, MASK_RESOLUTION_HZ, maskCoverage, maskCurve, maskDbc } from './mask.js';
import type { Bound, MeasuredBurst } from './measurement.js';
import { Readings } from './readings.js';

const NEEDS_IQ = 'A spectrum trace shows the spurious mask only: this needs an I/Q capture.';
/** A carrier stands at least this far above the quiet part of its trace; noise alone does not. */
const LEAST_CARRIER_DB = 20;
/** A first-generation burst comes within this of its peak over 3 kHz at most, and the filter's own width. */
const TOP = { belowDb: 15, widestHz: 4e3, resolutions: 3 };
/** Held peaks of noise reach this far above their median. */
const NOISE_REACH_DB = 6;

/** Every reason why the true margin may lie to one side of the trace's. */
function doubtsAbout(capture: SpectrumCapture, whole: boolean, inNoise: boolean): Bound[] {
  const doubts: Bound[] = [];
  const resolution = (capture.resolutionBandwidthHz ?? MASK_RESOLUTION_HZ) / MASK_RESOLUTION_HZ;
  if (Math.abs(resolution - 1) > 0.1) {
    const reason = `The resolution bandwidth is ${capture.resolutionBandwidthHz} Hz: set it to 100 Hz.`;
    doubts.push({ truth: resolution > 1 ? 'at-least' : 'at-most', reason });
  }
  if (!whole) {
    doubts.push({ truth: 'at-most', reason: 'The trace shows part of the band: sweep 406.0 to 406.1 MHz.' });
  }
  if (inNoise) {
    doubts.push({
      truth: 'at-least',
      reason: 'The analyzer’s noise reaches the mask: use less attenuation.',
    });
  }
  return doubts;
}

/** The spurious mask from a peak-hold trace; null if the trace shows no carrier in or near the band. */
export function measureMaxHold(capture: SpectrumCapture): MeasuredBurst | null {
  const { startHz, stepHz } = capture;
  const points = Array.from(capture.levelsDbm, (dbm, i) => ({ hz: startHz + i * stepHz, dbm })).filter(
    ({ hz, dbm }) => Number.isFinite(dbm) && hz > MASK_BAND.lowHz - 50e3 && hz < MASK_BAND.highHz + 50e3,
  );
  if (points.length < 10) return null;
  const peak = points.reduce((best, point) => (point.dbm > best.dbm ? point : best));
  const levels = points.map((point) => point.dbm);
  if (peak.dbm - quantile(levels, 0.25) < LEAST_CARRIER_DB) return null;

  // This mask is not for spread spectrum, which has a broad top even where slow sweeps caught only strips of it.
  const topHz = stepHz * (levels.filter((dbm) => dbm > peak.dbm - TOP.belowDb).length - 1);
  const filterHz = Math.max(stepHz, capture.resolutionBandwidthHz ?? MASK_RESOLUTION_HZ);
  if (topHz > TOP.widestHz + TOP.resolutions * filterHz) return null;

  const carrierDbm = capture.carrierDbm ?? peak.dbm;
  const shown = { lowHz: points[0].hz - peak.hz, highHz: points[points.length - 1].hz - peak.hz };
  const band = maskCoverage(peak.hz, shown, stepHz);
  const spectrum = points
    .map(({ hz, dbm }) => ({ offsetHz: hz - peak.hz, dbc: dbm - carrierDbm }))
    .filter(({ offsetHz }) => offsetHz >= band.lowHz && offsetHz <= band.highHz);
  const masked = spectrum
    .map(({ offsetHz, dbc }) => ({ offsetHz, dbc, margin: maskDbc(offsetHz) - dbc }))
    .filter(({ margin }) => Number.isFinite(margin));

  const readings = new Readings();
  if (capture.resolutionBandwidthHz === null) {
    readings.note('The trace does not state its resolution bandwidth: 100 Hz is assumed.');
  }
  if (capture.carrierDbm === null) readings.note('The highest point of the trace is taken as the carrier.');
  if (masked.length === 0) {
    readings.refuse(['spuriousMargin'], 'The trace shows none of the mask: sweep 406.0 to 406.1 MHz.');
  } else {
    const worst = masked.reduce((least, point) => (point.margin < least.margin ? point : least));
    const floorDbc = median(masked.map((point) => point.dbc));
    const doubts = doubtsAbout(capture, band.whole, worst.dbc < floorDbc + NOISE_REACH_DB);
    const noise = Math.hypot(0.15, 4.34 * 10 ** ((floorDbc - worst.dbc) / 20));
    const estimate = { value: worst.margin, noise };
    const reason = doubts.map((doubt) => doubt.reason).join(' ');
    if (doubts.length === 0) readings.set('spuriousMargin', estimate);
    else if (doubts.some(({ truth }) => truth !== doubts[0].truth))
      readings.refuse(['spuriousMargin'], reason);
    else readings.setBound('spuriousMargin', estimate, { truth: doubts[0].truth, reason });
  }

  return {
    generation: 1,
    start: null,
    bits: null,
    bitsDoubt: NEEDS_IQ,
    selfTest: false,
    ...readings.finish(NEEDS_IQ),
    snrDb: null,
    traces: () =>
      masked.length === 0
        ? {}
        : {
            spectrum: thin({
              x: spectrum.map((point) => point.offsetHz),
              y: spectrum.map((point) => point.dbc),
            }),
            mask: maskCurve(band),
          },
  };
}
