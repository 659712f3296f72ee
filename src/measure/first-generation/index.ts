import type { IqCapture } from '../../captures/capture.js';
import { toDecibels } from '../../dsp/statistics.js';
import type { BurstTraces, MeasuredBurst, MeasurementMethod } from '../measurement.js';
import { OVERLONG_S, envelopeTraces } from '../power-edges.js';
import { CUT_AT_END, CUT_AT_START, Readings, TOO_NOISY, instantAt } from '../readings.js';
import { type Acquired, acquire } from './acquire.js';
import { type CarrierPhase, trackBareCarrier } from './carrier-phase.js';
import { carrierOffsetHz, readFrequencies } from './frequency.js';
import { noBits, readBits } from './message.js';
import { type Modulation, analyseModulation, readBareCarrier, readModulation } from './modulation.js';
import { readPower } from './power.js';
import { refuseSpoiled } from './spoilers.js';
import { type MaskReference, readSpurious, spectrumTraces } from './spurious.js';
import { frequencyTrace, modulationTraces } from './traces.js';

interface Analysis {
  acquired: Acquired;
  modulation: Modulation | null;
  phase: CarrierPhase;
  carrier: MaskReference;
}

/** With noisier phase points than this, a burst that shows no bits may still have them. */
const CLEAR_PHASE_RAD = 0.012;

function analyse(capture: IqCapture): Analysis | null {
  const acquired = acquire(capture);
  if (acquired === null) return null;
  const modulation = analyseModulation(acquired);
  // A steady tone with no beginning and no end is not a burst.
  if (modulation === null && acquired.edges.rise === null && acquired.edges.fall === null) return null;
  const phase = modulation?.phase ?? trackBareCarrier(acquired);
  const { burst } = acquired;
  const unmodulatedToS = Math.max(burst.fromS + 0.02, modulation?.timing.firstStepS.value ?? burst.toS);
  const carrier = {
    offsetHz: carrierOffsetHz(acquired, phase),
    power: burst.levelOver(burst.fromS, unmodulatedToS),
  };
  return { acquired, modulation, phase, carrier };
}

function whyNoBits({ edges, burst }: Acquired, phase: CarrierPhase): string {
  if (!(edges.rise && edges.fall) && burst.toS - burst.fromS < OVERLONG_S)
    return edges.rise ? CUT_AT_END : CUT_AT_START;
  return phase.noiseRad < CLEAR_PHASE_RAD ? 'The burst carries no modulation.' : TOO_NOISY;
}

/** The buffers of the first analysis have served other bursts since, so it is made again. */
function tracesOf(capture: IqCapture, frequencyHz: number | undefined): BurstTraces {
  const analysis = analyse(capture);
  if (analysis === null) return {};
  const { acquired, modulation, phase, carrier } = analysis;
  const referenceHz =
    frequencyHz === undefined ? carrier.offsetHz : frequencyHz - (capture.centerFrequencyHz ?? 0);
  return {
    ...envelopeTraces(acquired.envelope, acquired.edges),
    ...(modulation && modulationTraces(acquired, modulation)),
    ...spectrumTraces(acquired, carrier),
    frequency: frequencyTrace(acquired, phase, referenceHz),
  };
}

/** Null if the capture holds no burst that starts with a carrier. */
export function measureFirstGeneration(capture: IqCapture, method: MeasurementMethod): MeasuredBurst | null {
  const analysis = analyse(capture);
  if (analysis === null) return null;
  const { acquired, modulation, phase, carrier } = analysis;
  const readings = new Readings();
  for (const note of acquired.notes) readings.note(note);
  const spoiled = refuseSpoiled(readings, analysis);

  readPower(readings, acquired, method);
  if (modulation) readModulation(readings, acquired, modulation);
  else if (phase.noiseRad < CLEAR_PHASE_RAD) readBareCarrier(readings, acquired, phase);
  readFrequencies(readings, acquired, analysis, method);
  readSpurious(readings, acquired, carrier);

  const otherwise = spoiled ?? (modulation ? TOO_NOISY : whyNoBits(acquired, phase));
  const collected = readings.finish(otherwise);
  const { frequency } = collected.values;
  return {
    generation: 1,
    start: instantAt(capture.start, acquired.overlapped ? null : (acquired.edges.rise?.ninety ?? null)),
    ...(modulation ? readBits(modulation.demodulated, modulation.framing, spoiled) : noBits(otherwise)),
    ...collected,
    snrDb: toDecibels(acquired.burst.level / acquired.burst.noise),
    traces: lazyTraces(capture, frequency),
  };
}

/** Made apart from the analysis, so that the closure holds on to the capture alone. */
function lazyTraces(capture: IqCapture, frequencyHz: number | undefined): () => BurstTraces {
  return () => tracesOf(capture, frequencyHz);
}
