import type { Capture, IqCapture } from '../captures/capture.js';
import { decimate, lowPassTaps, shiftFrequency } from '../dsp/filters.js';
import { measure } from '../measure/index.js';
import { BURST_UNITS, type BurstMeasurement } from '../measure/measurement.js';
import { expectedCarriers, isOnChannel } from './channels.js';
import type { Cut } from './cut.js';
import { quantitiesOf, withhold, withNote, withoutTraces } from './withhold.js';

export type IqSense = 'normal' | 'swapped';

/** One capture to measure, with all that decides how: it may be done in another thread. */
export interface Job extends Cut {
  crowded: boolean;
  iqSense: IqSense | undefined;
  channelHz: number | null;
  /** How far the receiver's clock may be off, as a fraction. */
  clockError: number;
  /** Made by a laboratory, so that I and Q are believed until the frequency says otherwise. */
  calibrated: boolean;
  /** The calibration is that of an instrument's input, with a path of unknown loss before it. */
  lossUnknown: boolean;
}

export interface Finding {
  burst: BurstMeasurement;
  /** What `measure` was given. */
  capture: Capture;
}

type IqFinding = Finding & { capture: IqCapture };

/** No analyzer's input takes more, so a higher level has the path loss in it already. */
const MAX_INPUT_DBM = 30;
/** Well under the 440 ms of a short message. */
const SHORTEST_BURST_S = 0.4;
/** Passes a first-generation message, and stops the next channel. */
const CHANNEL_FILTER = { passHz: 1500, stopHz: 2600, rateHz: 24e3 };

const CROWDED =
  'Another signal or the noise spoils all but the message. Record the beacon alone, through a cable or in a shielded box.';
const DAMAGED = 'Some samples of this burst are not numbers. Record it again.';
const UNRECOGNISED =
  'This transmission is too short for a burst and shows no message. Check the sample rate, and that it is the beacon.';
const SWAPPED =
  'I and Q may be swapped, which hides the true sense. Settle it with --iq-sense normal or --iq-sense swapped.';
const AT_INPUT =
  "The levels are those at the analyzer's input. Give the loss from the beacon to it with --path-loss.";

/** Measures the burst in a capture, and keeps the receiver's flaws from counting against the beacon. */
export function examine(job: Job): Finding | null {
  const found = findMessage(
    job.iqSense === 'swapped'
      ? { ...job, capture: mirror(job.capture), offsetHz: job.offsetHz && -job.offsetHz }
      : job,
  );
  if (found && job.damaged) return messageOnly(found, DAMAGED);
  if (found && isUnrecognised(found.burst)) return messageOnly(found, UNRECOGNISED);
  if (found && job.lossUnknown && (found.burst.values.power ?? -Infinity) < MAX_INPUT_DBM) {
    const levels = quantitiesOf(found.burst).filter((id) => BURST_UNITS[id] === 'dBm');
    return { ...found, burst: withhold(found.burst, levels, AT_INPUT) };
  }
  return found;
}

/** Neither a burst's length, nor bits, nor the clean carrier of a dead modulator say that this is a beacon. */
function isUnrecognised({ generation, bits, values }: BurstMeasurement): boolean {
  const { burstDuration = Infinity, messageDuration } = values;
  return (
    generation === 1 && bits === null && messageDuration === undefined && burstDuration < SHORTEST_BURST_S
  );
}

/** Where other signals spoil the whole capture, the burst's own channel may still give its message. */
function findMessage(job: Job): Finding | null {
  const { capture, offsetHz, crowded } = job;
  const whole = crowded ? null : measureEitherWay(capture, job);
  if (whole?.burst.bits || offsetHz === null) return whole;
  const alone = measureEitherWay(isolate(capture, offsetHz), job);
  if (alone?.burst.bits) return messageOnly(alone, CROWDED);
  if (!crowded) return whole;
  // A second-generation burst is too wide to be isolated, but is read through a narrow signal.
  const spread = measureOne(capture);
  return spread?.burst.generation === 2 ? messageOnly(spread, CROWDED) : alone && messageOnly(alone, CROWDED);
}

function messageOnly({ burst, capture }: Finding, reason: string): Finding {
  return {
    capture,
    burst: { ...withhold(burst, quantitiesOf(burst), reason), bitsDoubt: burst.bitsDoubt ?? reason },
  };
}

function measureOne(capture: IqCapture): IqFinding | null {
  const [measured] = measure(capture);
  return measured ? { burst: withoutTraces(measured), capture } : null;
}

/** Swapped I and Q mirror the band about its centre, and invert the first generation's modulation. */
function measureEitherWay(capture: IqCapture, job: Job): IqFinding | null {
  const straight = measureOne(capture);
  if (job.iqSense !== undefined || isUpright(straight)) return straight;
  const mirrored = measureOne(mirror(capture));
  if (!mirrored || !isUpright(mirrored)) return straight;
  if (straight?.burst.bits && !blamesReceiver(straight.burst, mirrored.burst, job)) return straight;
  const burst =
    mirrored.burst.generation === 1 ? withhold(mirrored.burst, ['modulationSense'], SWAPPED) : mirrored.burst;
  return { ...mirrored, burst: withNote(burst, 'I and Q were taken to be swapped, and put right.') };
}

function isUpright(found: Finding | null): boolean {
  return Boolean(found?.burst.bits) && found?.burst.values.modulationSense !== -1;
}

function blamesReceiver(straight: BurstMeasurement, mirrored: BurstMeasurement, job: Job): boolean {
  const [straightFits, mirroredFits] = [straight, mirrored].map(
    ({ generation, values: { frequency = NaN } }) =>
      isOnChannel(frequency, expectedCarriers(generation, job.channelHz), job.clockError * frequency),
  );
  return job.calibrated ? mirroredFits && !straightFits : mirroredFits || !straightFits;
}

function mirror(capture: IqCapture): IqCapture {
  const { centerFrequencyHz, dcSpikeHz } = capture;
  const moved = centerFrequencyHz !== null && dcSpikeHz !== undefined;
  return {
    ...capture,
    samples: capture.samples.map((value, i) => (i % 2 === 1 ? -value : value)),
    centerFrequencyHz: moved ? 2 * dcSpikeHz - centerFrequencyHz : centerFrequencyHz,
  };
}

/** One channel alone: enough for the message, and too narrow for anything else. */
function isolate(capture: IqCapture, offsetHz: number): IqCapture {
  const { sampleRateHz, centerFrequencyHz, start } = capture;
  const { passHz, stopHz, rateHz } = CHANNEL_FILTER;
  const factor = Math.max(1, Math.floor(sampleRateHz / rateHz));
  const taps = lowPassTaps(passHz / sampleRateHz, stopHz / sampleRateHz, 60);
  return {
    kind: 'iq',
    samples: decimate(shiftFrequency(capture.samples, -offsetHz / sampleRateHz), taps, factor),
    sampleRateHz: sampleRateHz / factor,
    centerFrequencyHz: centerFrequencyHz === null ? null : centerFrequencyHz + offsetHz,
    fullScaleDbm: null,
    start,
    usableBandwidthHz: 2 * passHz,
    ...(centerFrequencyHz !== null && { dcSpikeHz: capture.dcSpikeHz ?? centerFrequencyHz }),
  };
}
