import type { BurstQuantity } from '../measure/measurement.js';
import type { ResultId } from '../standards/catalogue.js';
import type { Result } from '../standards/result.js';
import type { Seen, Trial } from './context.js';
import type { ObservedBurst } from './observations.js';
import { burstTally, captureNoise, Tally } from './tally.js';

type SignalId = BurstQuantity & ResultId;

const SHARED: SignalId[] = ['power', 'powerRiseTime', 'burstDuration', 'spuriousMargin', 'frequency'];
// prettier-ignore
const QUANTITIES_OF: Record<1 | 2, SignalId[]> = {
  1: [...SHARED, 'preBurstPower', 'carrierDuration', 'messageDuration', 'bitRate', 'phasePositive', 'phaseNegative',
    'modulationSense', 'modulationRiseTime', 'modulationFallTime', 'modulationSymmetry'],
  2: [...SHARED, 'powerFallTime', 'interBurstPower', 'shortTermStability', 'chipRate',
    'chipRateVariation', 'iqOffset', 'iqAmplitudeRatio', 'evm', 'outOfBandPower',
    'preamble', 'spreadingCode'],
};
const COUNTS: BurstQuantity[] = ['preamble', 'spreadingCode'];
/** C/S T.018 2.3.1.2 asks these of the preamble too. Its value is reported where it changes the verdict. */
const IN_PREAMBLE: Partial<Record<SignalId, BurstQuantity>> = {
  chipRate: 'preambleChipRate',
  chipRateVariation: 'preambleChipRateVariation',
};

const SHORT_MESSAGE_BITS = 112;
/** Halfway between the short burst and the long one. */
const LONG_BURST_FROM_S = 0.48;

/** What each burst shows of the transmitter. */
export function assessSignal(trial: Trial): Result[] {
  return QUANTITIES_OF[trial.standard.generation].flatMap((id) => {
    const results = assessQuantity(trial, id, id);
    const inPreamble = IN_PREAMBLE[id];
    if (!inPreamble || results[0].verdict === 'fail') return results;
    const [preamble] = assessQuantity(trial, id, inPreamble);
    const decides =
      preamble.verdict === 'fail' || (results[0].verdict === 'pass' && preamble.verdict !== 'pass');
    return decides ? [{ ...preamble, note: `Over the preamble. ${preamble.note ?? ''}`.trim() }] : results;
  });
}

function assessQuantity(trial: Trial, id: SignalId, quantity: BurstQuantity): Result[] {
  const held = trial.spectra.filter(({ burst }) => id === 'spuriousMargin' && burst.values[id] !== undefined);
  const tally = held.length > 0 ? new Tally(trial, id) : burstTally(trial, id);
  if (!tally.applies) return [];
  for (const seen of witnesses(trial, id, held)) enter(tally, quantity, seen);
  return tally.results();
}

/** The bursts that ought to show a quantity. */
function witnesses(trial: Trial, id: SignalId, held: Seen[]): Seen[] {
  const shows = ({ burst }: Seen): boolean => burst.values[id] !== undefined;
  if (held.length > 0) return [...trial.bursts.filter(shows), ...held];
  if (trial.bursts.length === 0 || id === 'spuriousMargin') return [...capturesOf(trial), ...trial.spectra];
  return id === 'frequency' ? trial.bursts : capturesOf(trial);
}

/** Among recordings, the rows of a counter's table take nothing from what the other files show. */
export function capturesOf({ procedure, bursts }: Trial): Seen[] {
  if (procedure.kind !== 'recording') return bursts;
  const captures = bursts.filter(({ burst }) => !isCounterReading(burst));
  return captures.length > 0 ? captures : bursts;
}

function isCounterReading({ bits, values }: ObservedBurst): boolean {
  return bits === null && Object.keys(values).every((id) => id.startsWith('frequency'));
}

function enter(tally: Tally, id: BurstQuantity, { burst, index }: Seen): void {
  const value = burst.values[id];
  if (value === undefined) {
    tally.miss(burst.unmeasured[id] ?? 'The capture does not show it.');
  } else if (id === 'modulationSense') {
    tally.check(value > 0, {
      observed: value > 0 ? 'as specified' : 'inverted',
      expected: 'a 1 is a positive half-bit, then a negative one',
      reason: 'The modulation sense is inverted.',
      burst: index,
    });
  } else {
    tally.add({
      value,
      burst: index,
      own: COUNTS.includes(id) ? undefined : captureNoise(burst.noise[id]),
      bound: burst.bounds[id],
      circumstances: { long: isLong(burst), selfTest: burst.selfTest },
    });
  }
}

/** By the bits that were sent, not by the format flag: a self-test may cut a long message short. */
function isLong({ bits, bitsDoubt, values }: ObservedBurst): boolean {
  if (values.burstDuration !== undefined && (bits === null || bitsDoubt !== null))
    return values.burstDuration > LONG_BURST_FROM_S;
  return bits !== null && bits.length > SHORT_MESSAGE_BITS;
}
