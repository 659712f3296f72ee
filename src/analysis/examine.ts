import type { Capture, IqCapture } from '../captures/capture.js';
import { decimate, lowPassTaps, shiftFrequency } from '../dsp/filters.js';
import { measure } from '../measure/index.js';
import type { BurstMeasurement } from '../measure/measurement.js';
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
/** Passes a first-generation message, and stops the next channel. */
const CHANNEL_FILTER = { passHz: 1500, stopHz: 2600, rateHz: 24e3 };

/** Measures the burst in a capture, and keeps the receiver's flaws from counting against the beacon. */
export function examine(job: Job): Finding | null {
  const swapped = job.iqSense === 'swapped';
  const capture = swapped ? mirror(job.capture) : job.capture;
  const offsetHz = job.offsetHz === null ? null : job.offsetHz * (swapped ? -1 : 1);
  let found = job.crowded ? null : measureEitherWay(capture, job);
  if (!found?.burst.bits && offsetHz !== null) {
    const alone = measureEitherWay(isolate(capture, offsetHz), job);
    const disturbed = alone?.burst.bits ? alone : job.crowded && (measureEitherWay(capture, job) ?? alone);
    if (disturbed) found = { ...disturbed, burst: messageOnly(disturbed.burst, CROWDED) };
  }
  if (found && job.damaged) return { ...found, burst: messageOnly(found.burst, DAMAGED) };
  if (found && job.lossUnknown && (found.burst.values.power ?? -Infinity) < MAX_INPUT_DBM) {
    const reason =
      "The levels are those at the analyzer's input. Give the loss from the beacon to it with --path-loss.";
    const levels = quantitiesOf(found.burst).filter((id) =>
      ['power', 'preBurstPower', 'interBurstPower'].includes(id),
    );
    return { ...found, burst: withhold(found.burst, levels, reason) };
  }
  return found;
}

const CROWDED =
  'Another transmitter was on during this burst. Record the beacon alone, through a cable or in a shielded box.';
const DAMAGED = 'Some samples of this burst are not numbers. Record it again.';

function messageOnly(burst: BurstMeasurement, reason: string): BurstMeasurement {
  return { ...withhold(burst, quantitiesOf(burst), reason), bitsDoubt: burst.bitsDoubt ?? reason };
}

function measureOne(capture: IqCapture): IqFinding | null {
  const [measured] = measure(capture);
  return measured ? { burst: withoutTraces(measured), capture } : null;
}

/** Swapped I and Q mirror the band about its centre, and invert the modulation. */
function measureEitherWay(capture: IqCapture, job: Job): IqFinding | null {
  const straight = measureOne(capture);
  if (job.iqSense !== undefined || (straight?.burst.bits && !looksMirrored(straight.burst))) return straight;
  const mirrored = measureOne(mirror(capture));
  if (!mirrored?.burst.bits || looksMirrored(mirrored.burst)) return straight;
  if (straight?.burst.bits && !blamesReceiver(straight.burst, mirrored.burst, job)) return straight;
  const reason =
    'I and Q seem to be swapped, which hides the true sense. Settle it with --iq-sense normal or --iq-sense swapped.';
  const burst = withhold(
    mirrored.burst,
    [mirrored.burst.generation === 1 ? 'modulationSense' : 'iqOffset'],
    reason,
  );
  return { ...mirrored, burst: withNote(burst, 'I and Q were taken to be swapped, and put right.') };
}

function looksMirrored({ values }: BurstMeasurement): boolean {
  return values.modulationSense === -1 || (values.iqOffset ?? 0) < 0;
}

function blamesReceiver(straight: BurstMeasurement, mirrored: BurstMeasurement, job: Job): boolean {
  const [straightFits, mirroredFits] = [straight, mirrored].map(({ generation, values: { frequency } }) =>
    frequency === undefined
      ? false
      : isOnChannel(frequency, expectedCarriers(generation, job.channelHz), job.clockError * frequency),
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
