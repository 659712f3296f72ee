import type { Periods } from './cadence.js';
import type { Profile } from './profile.js';
import type { Traits } from './traits.js';

/** A transmission that the beacon has planned. */
export interface Slot {
  startS: number;
  purpose: 'distress' | '3ld' | 'self-test' | 'cancellation' | 'forced';
  /** From 1, within its sequence. */
  number: number;
}

export type Sequence = Iterator<Slot, void>;

/** The last burst of the initial and of the intermediate stage (C/S T.001 2.2.1, C/S T.018 2.2.1). */
function stageEnds({ type, generation, twoWay }: Profile): [number, number] {
  if (type === 'ELT(DT)') return [24, 42];
  if (generation === 2) return [6, twoWay ? 125 : 65];
  return [0, 0];
}

/** C/S T.001 Figure 2.1: how long after this regular burst an extra one carries the 3LD, if any does. */
function extra3ldDelayS(number: number): number | null {
  if (number === 25 || number === 31 || number === 37) return 5;
  return number >= 58 && (number - 58) % 30 === 0 ? 15 : null;
}

/** The traits are asked for anew at each burst, since a fault may come and go. */
export function* distressSequence(
  profile: Profile,
  activatedS: number,
  traits: () => Traits,
  periods: Periods,
): Sequence {
  const [initialEnd, intermediateEnd] = stageEnds(profile);
  let startS = activatedS + traits().firstBurstDelay;
  for (let number = 1; ; number++) {
    const turnOf3ld = traits().schedule3ldOrder ? 3 : 2;
    const carries3ld = profile.sends3ld && number <= initialEnd && number % 4 === turnOf3ld;
    yield { startS, purpose: carries3ld ? '3ld' : 'distress', number };
    const { initial, intermediate, final, late3ldS } = traits();
    const extraS = profile.sends3ld ? extra3ldDelayS(number) : null;
    if (extraS !== null) yield { startS: startS + extraS + late3ldS, purpose: '3ld', number };
    startS += periods.next(number < initialEnd ? initial : number < intermediateEnd ? intermediate : final);
  }
}

export function* evenSequence(purpose: Slot['purpose'], firstS: number, count = 1, periodS = 0): Sequence {
  for (let number = 1; number <= count; number++)
    yield { startS: firstS + (number - 1) * periodS, purpose, number };
}
