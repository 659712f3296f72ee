import type { Modulation } from './emission.js';

export const CHIP_SHAPES = ['half-sine', 'root-raised-cosine', 'square'] as const;
export type ChipShape = (typeof CHIP_SHAPES)[number];

/** The second generation's modulation, in the terms in which it is measured (C/S T.018 2.2.3 to 2.3.3). */
export interface OqpskShape {
  /** Mean over the burst. */
  chipRate: number;
  chipRateVariation: number;
  preambleChipRateVariation: number;
  iqOffset: number;
  iqAmplitudeRatio: number;
  /** Percent. */
  evm: number;
  /** Wrong bits in the preamble, and wrong chips in the code. */
  preamble: number;
  spreadingCode: number;
}

const CHIPS_PER_BIT = 256;
const PREAMBLE_BITS = 25;
export const PREAMBLE_S = 1 / 6;
/** The code runs on past its 38 400 chips for as long as a faulty beacon may keep its transmitter on. */
const CODE_LENGTH = 38_400 + 4096;

/** Table 2.2: registers 22 to 0, for I and Q. */
const INITIAL_REGISTERS = {
  normal: [0b00000000000000000000001, 0b00110101100000111111100],
  selfTest: [0b10100101100100111110000, 0b01111001110100100101000],
};

/** Figure 2-2. Logic 1 is the signal level −1 (Table 2.3). */
export function spreadingCode(selfTest: boolean, component: 0 | 1): Float32Array {
  let register = INITIAL_REGISTERS[selfTest ? 'selfTest' : 'normal'][component];
  const levels = new Float32Array(CODE_LENGTH);
  for (let chip = 0; chip < CODE_LENGTH; chip++) {
    levels[chip] = 1 - 2 * (register & 1);
    register = (register >> 1) | (((register ^ (register >> 18)) & 1) << 22);
  }
  return levels;
}

const ROLL_OFF = 0.8;

function rootRaisedCosine(chips: number): number {
  // The closed form is 0/0 at three points; a tiny step aside costs no accuracy.
  const x = chips + 1e-7;
  const numerator =
    Math.sin(Math.PI * x * (1 - ROLL_OFF)) + 4 * ROLL_OFF * x * Math.cos(Math.PI * x * (1 + ROLL_OFF));
  return numerator / (Math.PI * x * (1 - (4 * ROLL_OFF * x) ** 2));
}

/** Each has unit energy, against the time in chips from its middle. `reach` is the neighbours it overlaps. */
const PULSES: Record<ChipShape, { reach: number; at: (chips: number) => number }> = {
  'half-sine': { reach: 0, at: (chips) => Math.SQRT2 * Math.cos(Math.PI * chips) },
  'root-raised-cosine': { reach: 5, at: rootRaisedCosine },
  square: { reach: 0, at: () => 1 },
};
const STEPS_PER_CHIP = 8192;
const pulseTables = new Map<ChipShape, Float32Array>();

function pulseTable(chipShape: ChipShape): Float32Array {
  const { reach, at } = PULSES[chipShape];
  const table =
    pulseTables.get(chipShape) ??
    Float32Array.from({ length: (2 * reach + 1) * STEPS_PER_CHIP }, (_, step) =>
      at((step + 0.5) / STEPS_PER_CHIP - reach - 0.5),
    );
  pulseTables.set(chipShape, table);
  return table;
}

/** The level of each chip of I (odd bits) or Q (even bits). */
function chipLevels(bits: string, selfTest: boolean, component: 0 | 1, shape: OqpskShape): Float32Array {
  const levels = spreadingCode(selfTest, component);
  const gain = (component === 0 ? 1 : shape.iqAmplitudeRatio) / Math.hypot(1, shape.iqAmplitudeRatio);
  for (let symbol = 0; symbol * CHIPS_PER_BIT < CODE_LENGTH; symbol++) {
    const spoiled = component === 0 && symbol < PREAMBLE_BITS && PREAMBLE_BITS - symbol <= shape.preamble;
    const inverted = spoiled || bits[2 * (symbol - PREAMBLE_BITS) + component] === '1';
    // I and Q err in opposite senses, so that the error leaves the power as it is.
    const error = ((symbol + component) % 2 === 0 ? shape.evm : -shape.evm) / 100;
    const level = (inverted ? -gain : gain) * (1 + error);
    for (let chip = symbol * CHIPS_PER_BIT; chip < (symbol + 1) * CHIPS_PER_BIT; chip++)
      levels[chip] *= level;
  }
  if (component === 0)
    for (let wrong = 0; wrong < shape.spreadingCode; wrong++) levels[20_000 + 7 * wrong] *= -1;
  return levels;
}

/** `firstChipS` is when the first chip of I begins, counted from the burst's start. */
export function oqpsk(
  message: { bits: string; selfTest: boolean },
  shape: OqpskShape,
  chipShape: ChipShape,
  firstChipS: number,
): Modulation {
  const { chipRate, chipRateVariation: variation } = shape;
  const preambleExtra = shape.preambleChipRateVariation - variation;
  return {
    write(samples, firstS, stepS) {
      const { reach } = PULSES[chipShape];
      const pulse = pulseTable(chipShape);
      for (const component of [0, 1] as const) {
        const levels = chipLevels(message.bits, message.selfTest, component, shape);
        const delayChips = component * shape.iqOffset;
        for (let index = component; index < samples.length; index += 2) {
          const timeS = firstS - firstChipS + (index >> 1) * stepS;
          const preambleLeftS = Math.max(0, PREAMBLE_S - timeS);
          const bendChips = variation * timeS * (timeS - 1) + preambleExtra * preambleLeftS * preambleLeftS;
          const position = chipRate * timeS + bendChips / 2 - delayChips;
          const chip = Math.floor(position);
          const step = Math.floor((position - chip) * STEPS_PER_CHIP);
          const last = Math.min(CODE_LENGTH - 1, chip + reach);
          let sum = 0;
          for (let near = Math.max(0, chip - reach); near <= last; near++) {
            sum += levels[near] * pulse[(chip + reach - near) * STEPS_PER_CHIP + step];
          }
          samples[index] = sum;
        }
      }
    },
  };
}
