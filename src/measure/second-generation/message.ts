import { BCH_SECOND_GENERATION } from '../../coding/bch.js';
import { PREAMBLE_SYMBOLS, type Pair, eachRail } from './codes.js';

export interface Frame {
  /** The 250 bits after the preamble. */
  bits: string;
  /** They are within the BCH code's reach of a message. */
  decodes: boolean;
  /** Ones among the preamble bits that were heard. */
  preambleErrors: number;
  /** Q is inverted against I. Figure 2-1 can be read either way, and swapping I and Q does the same. */
  inverted: boolean;
}

const FLIPS: Pair<number>[] = [
  [1, 1],
  [-1, 1],
  [1, -1],
  [-1, -1],
];

function frameOf(signs: Pair<number[]>, heard: boolean[], polarity: Pair<number>): Frame {
  const symbols = signs[0].map((_, symbol) =>
    eachRail((rail) => (signs[rail][symbol] === polarity[rail] ? '0' : '1')).join(''),
  );
  const preamble = symbols.slice(0, PREAMBLE_SYMBOLS).filter((_, symbol) => heard[symbol]);
  const bits = symbols.slice(PREAMBLE_SYMBOLS).join('');
  return {
    bits,
    decodes: BCH_SECOND_GENERATION.errors(bits) !== null,
    preambleErrors: preamble.join('').replaceAll('0', '').length,
    inverted: polarity[0] !== polarity[1],
  };
}

/** The preamble's zeros tell each rail's polarity; the BCH code overrules a preamble that is wrong or missing. */
export function readFrame(signs: Pair<number[]>, heard: boolean[]): Frame {
  const [i, q] = signs.map((rail) => {
    const votes = rail.slice(0, PREAMBLE_SYMBOLS).filter((_, symbol) => heard[symbol]);
    return votes.reduce((sum, sign) => sum + sign, 0) < 0 ? -1 : 1;
  });
  const frames = FLIPS.map(([flipI, flipQ]) => frameOf(signs, heard, [i * flipI, q * flipQ]));
  return frames.find((frame) => frame.decodes) ?? frames[0];
}
