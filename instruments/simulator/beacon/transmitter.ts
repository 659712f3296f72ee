import { biphase } from '../signal/biphase.js';
import { type Emission, UNMODULATED } from '../signal/emission.js';
import { Envelope } from '../signal/envelope.js';
import { type ChipShape, oqpsk, PREAMBLE_S } from '../signal/oqpsk.js';
import type { Traits } from './traits.js';

/** An emission with its true values, by the ids and definitions of the results. */
export interface Transmission {
  emission: Emission;
  values: Record<string, number>;
}

export interface Keying {
  startS: number;
  frequencyHz: number;
  traits: Traits;
}

function pick<Id extends keyof Traits>(traits: Traits, ids: Id[]): Pick<Traits, Id> {
  return Object.fromEntries(ids.map((id) => [id, traits[id]])) as Pick<Traits, Id>;
}

function envelopeOf(traits: Traits, durationS: number): Envelope {
  return new Envelope({ durationS, riseS: traits.powerRiseTime, fallS: traits.powerFallTime });
}

/** The synthesiser runs for this long before the power amplifier comes on. */
const SYNTHESISER_LEAD_S = 0.02;
const CARRIER_AFTER_MESSAGE_S = 0.0005;
const GATE_BITS = 40;
const BITS_BEFORE_S2 = 22;
const S1_MIDDLE_S = 0.062;

/** `frequencyHz` is that of gate S2. The carrier drifts evenly, by as much as the short-term stability says. */
export function firstGenerationBurst(bits: string, { startS, frequencyHz, traits }: Keying): Transmission {
  const messageDuration = bits.length / traits.bitRate;
  const burstDuration =
    traits.burstDuration ?? traits.carrierDuration + messageDuration + CARRIER_AFTER_MESSAGE_S;
  const gateS = GATE_BITS / traits.bitRate;
  const s2MiddleS = traits.carrierDuration + BITS_BEFORE_S2 / traits.bitRate + gateS / 2;
  const driftHzPerS = (Math.SQRT2 * traits.shortTermStability * 1e-9 * frequencyHz) / gateS;
  const frequencyAt = (timeS: number): number => frequencyHz + driftHzPerS * (timeS - s2MiddleS);
  const shape = pick(traits, [
    'carrierDuration',
    'bitRate',
    'phasePositive',
    'phaseNegative',
    'modulationSense',
    'modulationRiseTime',
    'modulationFallTime',
    'modulationSymmetry',
  ]);
  return {
    emission: {
      startS,
      powerDbm: traits.power,
      envelope: envelopeOf(traits, burstDuration),
      carrier: { frequencyHz: frequencyAt(0), driftHzPerS },
      modulation: biphase(bits, shape),
      spur: traits.spur,
      leakage: { levelDbm: traits.leakageDbm, fromS: -SYNTHESISER_LEAD_S, untilS: 0 },
    },
    values: {
      ...pick(traits, ['power', 'powerRiseTime']),
      ...shape,
      preBurstPower: traits.leakageDbm,
      burstDuration,
      messageDuration,
      frequency: frequencyAt(S1_MIDDLE_S),
      frequencyS2: frequencyHz,
      frequencyS3: frequencyAt(s2MiddleS + gateS),
    },
  };
}

/** Long enough to fill the margins of a capture, well beyond the 25 ms that C/S T.018 2.4.1 exempts. */
const LEAKAGE_MARGIN_S = 0.5;

/** `frequencyHz` is the mean over the burst. */
export function secondGenerationBurst(
  message: { bits: string; selfTest: boolean },
  chipShape: ChipShape,
  { startS, frequencyHz, traits }: Keying,
): Transmission {
  const burstDuration = traits.burstDuration ?? 1;
  const envelope = envelopeOf(traits, burstDuration);
  const driftHzPerS = (traits.shortTermStability * 1e-9 * frequencyHz) / PREAMBLE_S;
  const shape = pick(traits, [
    'chipRate',
    'chipRateVariation',
    'preambleChipRateVariation',
    'iqOffset',
    'iqAmplitudeRatio',
    'evm',
    'preamble',
    'spreadingCode',
  ]);
  const rateAtPreambleEnd = shape.chipRate + shape.chipRateVariation * (PREAMBLE_S - 0.5);
  return {
    emission: {
      startS,
      powerDbm: traits.power,
      envelope,
      carrier: { frequencyHz: frequencyHz - (driftHzPerS * burstDuration) / 2, driftHzPerS },
      modulation: oqpsk(message, shape, chipShape, envelope.onsetS),
      spur: traits.spur,
      leakage: {
        levelDbm: traits.leakageDbm,
        fromS: -LEAKAGE_MARGIN_S,
        untilS: burstDuration + LEAKAGE_MARGIN_S,
      },
    },
    values: {
      ...pick(traits, ['power', 'powerRiseTime', 'powerFallTime', 'shortTermStability']),
      ...shape,
      preambleChipRate: rateAtPreambleEnd - (shape.preambleChipRateVariation * PREAMBLE_S) / 2,
      interBurstPower: traits.leakageDbm,
      burstDuration,
      frequency: frequencyHz,
    },
  };
}

/** A transmitter stuck on, until its watchdog cuts it off. */
export function steadyCarrier({ startS, frequencyHz, traits }: Keying): Transmission {
  return {
    emission: {
      startS,
      powerDbm: traits.power,
      envelope: envelopeOf(traits, traits.continuousTransmission),
      carrier: { frequencyHz, driftHzPerS: 0 },
      modulation: UNMODULATED,
      spur: null,
      leakage: { levelDbm: -Infinity, fromS: 0, untilS: 0 },
    },
    values: { ...pick(traits, ['power', 'continuousTransmission']), frequency: frequencyHz },
  };
}
