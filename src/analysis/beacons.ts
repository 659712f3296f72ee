import type { ObservedBurst } from '../assess/observations.js';
import { decodeBits } from '../coding/index.js';
import { median } from '../dsp/statistics.js';
import { type AnalyzeOptions, declaredChannelHz } from './options.js';

interface Group {
  /** Null if none of its bursts has a sound identity. */
  hexId: string | null;
  bursts: ObservedBurst[];
}

/** One beacon's carrier stays closer than this to itself, even as a cheap receiver warms up. */
const SAME_CARRIER_HZ = 1500;
/** The longest first-generation burst, with its tolerance and more. */
const LONGEST_BURST_S = 0.56;

/** The bursts of each beacon, in their order. The declared beacon comes first, or else the first heard. */
export function splitByBeacon(bursts: ObservedBurst[], options: AnalyzeOptions): ObservedBurst[][] {
  const identities = bursts.map(soundHexIdOf);
  const groups: Group[] = [...new Set(identities)]
    .filter((hexId) => hexId !== null)
    .map((hexId) => ({ hexId, bursts: bursts.filter((_, index) => identities[index] === hexId) }));
  const known = groups.map((group) => ({ group, carrierHz: carrierOf(group) }));
  const doubtful = new Set(bursts.filter((_, index) => identities[index] === null));
  for (const burst of doubtful) {
    const candidates = known.filter(
      ({ group, carrierHz }) =>
        group.bursts[0].generation === burst.generation &&
        !(Math.abs((burst.values.frequency ?? NaN) - carrierHz) > SAME_CARRIER_HZ),
    );
    const [nearest] = candidates.sort(
      (a, b) => differingBits(burst, a.group) - differingBits(burst, b.group),
    );
    if (nearest) nearest.group.bursts.push(burst);
    else {
      const group = { hexId: null, bursts: [burst] };
      groups.push(group);
      known.push({ group, carrierHz: carrierOf(group) });
    }
  }

  const places = new Map(bursts.map((burst, index) => [burst, index]));
  const inOrder = (a: ObservedBurst, b: ObservedBurst): number => (places.get(a) ?? 0) - (places.get(b) ?? 0);
  for (const group of groups) group.bursts.sort(inOrder);
  groups.sort((a, b) => rankOf(b, options) - rankOf(a, options) || inOrder(a.bursts[0], b.bursts[0]));
  if (groups.length === 1) return [bursts];
  return groups.map((group) =>
    group.bursts.map((burst) => (mayHaveCollided(burst, doubtful) ? spoiled(burst) : burst)),
  );
}

/** The identity counts only where its check holds: a wrong bit must not make a second beacon. */
function soundHexIdOf({ bits, generation, selfTest }: ObservedBurst): string | null {
  if (bits === null) return null;
  const { hexId, checks } = decodeBits(bits, { generation, selfTest });
  return (generation === 1 ? checks.bch1 : checks.bch) ? hexId : null;
}

/** NaN if no burst has a frequency. */
function carrierOf({ bursts }: Group): number {
  return median(bursts.flatMap(({ values }) => values.frequency ?? []));
}

function differingBits({ bits }: ObservedBurst, { bursts }: Group): number {
  return [...(bits ?? '')].filter((bit, index) => bit !== bursts[0].bits?.[index]).length;
}

function rankOf(group: Group, options: AnalyzeOptions): number {
  const { beacon } = options;
  const clues = [
    group.hexId !== null && group.hexId === beacon?.hexId,
    group.hexId !== null,
    group.bursts[0].generation === beacon?.generation,
    Math.abs(carrierOf(group) - (declaredChannelHz(options) ?? NaN)) < SAME_CARRIER_HZ,
  ];
  return clues.reduce((rank, clue) => 2 * rank + Number(clue), 0);
}

/** Two beacons on one channel that send at once look like one long or garbled burst. */
function mayHaveCollided(burst: ObservedBurst, doubtful: Set<ObservedBurst>): boolean {
  const tooLong = burst.generation === 1 && (burst.values.burstDuration ?? 0) > LONGEST_BURST_S;
  return tooLong || (doubtful.has(burst) && burst.snrDb !== null);
}

function spoiled(burst: ObservedBurst): ObservedBurst {
  return {
    ...burst,
    benchFault: 'Several beacons are in the recording, and two may have sent at once. Record each alone.',
  };
}
