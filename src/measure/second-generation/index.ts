import type { IqCapture } from '../../captures/capture.js';
import { toDecibels } from '../../dsp/statistics.js';
import type { BurstTraces, MeasuredBurst } from '../measurement.js';
import { STEP_AT_EDGE, envelopeTraces } from '../power-edges.js';
import { TOO_NOISY, instantAt } from '../readings.js';

import type { Estimate } from '../series.js';
import { readInterBurstPower } from './between-bursts.js';
import { SYMBOL_CHIPS } from './codes.js';
import {
  type Modulation,
  WRONG_CODE,
  analyseModulation,
  bitsOf,
  modulationTraces,
  readModulation,
  readWrongCode,
} from './modulation.js';
import { isOverlapped } from './overlap.js';
import { mayHaveLostEdge, readPower, readPowerTimes } from './power.js';
import { MODULATION, POWER_TIMES, SECOND_GENERATION, SPECTRUM, SpreadReadings } from './quantities.js';
import { type Received, receive } from './receive.js';
import { readSpectrum, spectrumTraces } from './spectrum.js';

const DROPPED =
  'The chip clock jumps, which points to dropped samples: record at a lower rate, or to a faster disk.';
const OVERLAPPED =
  'Another transmission overlaps this burst: record the beacon alone, by cable or in a screened room.';
const CLIPPED = 'The receiver clipped: lower the gain, or add attenuation.';
/** A rise within its limit reaches 90 % this long after the first chip, give or take as much. */
const HALF_RISE_S = 0.25e-3;

function modulationOf(received: Received): Modulation | null {
  return received.despreading && analyseModulation(received, received.despreading);
}

/** Refuses what the capture's flaws have spoiled, and says why the bits are in doubt if they are. */
function refuseSpoiled(
  readings: SpreadReadings,
  received: Received,
  modulation: Modulation | null,
): string | null {
  const { envelope, clipped, zeroFilled } = received;
  const dropped = zeroFilled || modulation?.broken === true;
  const overlapped = !zeroFilled && modulation !== null && isOverlapped(modulation.symbols, envelope);
  if (overlapped) readings.refuse(SECOND_GENERATION, OVERLAPPED);
  if (dropped)
    readings.refuse(['burstDuration', ...SPECTRUM, ...MODULATION, 'preamble', 'spreadingCode'], DROPPED);
  if (clipped) readings.refuse(['power', ...POWER_TIMES, ...SPECTRUM, 'iqAmplitudeRatio', 'evm'], CLIPPED);
  if (!dropped && mayHaveLostEdge(envelope, received.edges)) readings.note(STEP_AT_EDGE);
  return overlapped ? OVERLAPPED : dropped ? DROPPED : null;
}

/** The 90 % point of the rise, or where noise hides that, the time that the code gives it. */
function startOf({ edges, despreading }: Received): Estimate | null {
  const ninety = edges?.rise?.ninety ?? null;
  if (despreading === null || (edges !== null && (ninety?.noise ?? 0) < HALF_RISE_S)) return ninety;
  const { timeS, chipS } = despreading.track.locks[0];
  const firstChipS = timeS - (SYMBOL_CHIPS / 2) * chipS;
  return firstChipS > 0 ? { value: firstChipS + HALF_RISE_S, noise: HALF_RISE_S } : null;
}

/** Made apart from the analysis, whose buffers will have served other bursts, and holding the capture alone. */
function lazyTraces(capture: IqCapture): () => BurstTraces {
  return () => {
    const received = receive(capture);
    if (received === null) return {};
    const { envelope, edges, span } = received;
    const modulation = modulationOf(received);
    return {
      ...(envelope.level > 0 && {
        ...envelopeTraces(envelope, edges ?? { rise: null, fall: null }),
        ...spectrumTraces(received),
      }),
      ...(modulation && modulationTraces(modulation, startOf(received)?.value ?? span.fromS)),
    };
  };
}

/** Null if the capture holds no spread-spectrum burst. */
export function measureSecondGeneration(whole: IqCapture): MeasuredBurst | null {
  const received = receive(whole);
  if (received === null) return null;
  const { capture, despreading, envelope, edges, span, dcSpike, clipped } = received;
  const modulation = modulationOf(received);
  const readings = new SpreadReadings();
  if (dcSpike.power > 0) {
    readings.note(
      `The receiver’s DC spike (${toDecibels(dcSpike.power / envelope.level).toFixed(0)} dBc) was taken out.`,
    );
  }

  const spoiled = refuseSpoiled(readings, received, modulation);

  readPower(readings, capture, envelope, received.reachHz, received.hiddenNoise);
  readPowerTimes(readings, span, edges);
  readInterBurstPower(readings, received);
  readSpectrum(readings, received);
  if (modulation) readModulation(readings, received, modulation);
  else if (despreading === null) readWrongCode(readings);

  const otherwise = despreading === null ? WRONG_CODE : clipped ? CLIPPED : TOO_NOISY;
  const noise = envelope.floor + received.hiddenNoise * envelope.level;
  const snrDb = toDecibels(envelope.level / noise);
  return {
    generation: 2,
    start: instantAt(capture.start, startOf(received)),
    ...(modulation ? bitsOf(received, modulation, spoiled) : { bits: null, bitsDoubt: otherwise }),
    selfTest: despreading?.foothold.selfTest ?? false,
    ...readings.finish(otherwise, SECOND_GENERATION),
    snrDb: Number.isFinite(snrDb) ? snrDb : null,
    traces: lazyTraces(whole),
  };
}
