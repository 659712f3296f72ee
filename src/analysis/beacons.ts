import type { ObservedBurst } from '../assess/observations.js';
import { decodeBits } from '../coding/index.js';
import { median } from '../dsp/statistics.js';
import { type AnalyzeOptions, declaredChannelHz } from './options.js';

interface Group {
  /** Null if none of its bursts has a sound identity. */
  hexId: string | null;
  bursts: ObservedBurst[];
  /** NaN if unknown. */
  carrierHz: number;
}

/** One beacon's carrier stays closer than this to itself, even as a cheap receiver warms up. */
const SAME_CARRIER_HZ = 1500;

/** The bursts of each beacon, in their order. The declared beacon comes first, or else the first heard. */
export function splitByBeacon(
  bursts: ObservedBurst[],
  options: AnalyzeOptions,
  warnings: string[],
): ObservedBurst[][] {
  const identities = bursts.map(soundHexIdOf);
  const groups = [...new Set(identities)]
    .filter((hexId) => hexId !== null)
    .map((hexId) =>
      groupOf(
        hexId,
        bursts.filter((_, index) => identities[index] === hexId),
      ),
    );
  const identified = groups.length > 0;
  let strangers = 0;
  for (const burst of bursts.filter((_, index) => identities[index] === null)) {
    const [nearest] = groups
      .filter((group) => mayBelong(burst, group))
      .sort((a, b) => differingBits(burst, a) - differingBits(burst, b));
    if (nearest) nearest.bursts.push(burst);
    else if (identified && burst.bits === null && burst.snrDb !== null) strangers++;
    else groups.push(groupOf(null, [burst]));
  }
  if (strangers > 0)
    warnings.push(
      `Transmissions without a message, away from the beacon's frequency, are left out: ${strangers}.`,
    );
  if (groups.length > 1) warnings.push(`${groups.length} beacons were heard, and each is reported apart.`);

  const places = new Map(bursts.map((burst, index) => [burst, index]));
  const inOrder = (a: ObservedBurst, b: ObservedBurst): number => (places.get(a) ?? 0) - (places.get(b) ?? 0);
  for (const group of groups) group.bursts.sort(inOrder);
  groups.sort((a, b) => rankOf(b, options) - rankOf(a, options) || inOrder(a.bursts[0], b.bursts[0]));
  if (groups.length === 1) return [groups[0].bursts];
  // One beacon's burst can hide another's, which must not look like one that was skipped.
  return groups.map((group) => group.bursts.map((burst) => ({ ...burst, watchedSinceS: null })));
}

/** The identity counts only where its check holds: a wrong bit must not make a second beacon. */
function soundHexIdOf({ bits, generation, selfTest }: ObservedBurst): string | null {
  if (bits === null) return null;
  const { hexId, checks } = decodeBits(bits, { generation, selfTest });
  return (generation === 1 ? checks.bch1 : checks.bch) ? hexId : null;
}

function groupOf(hexId: string | null, bursts: ObservedBurst[]): Group {
  return { hexId, bursts, carrierHz: median(bursts.flatMap(({ values }) => values.frequency ?? [])) };
}

/** A frequency that is unknown rules nothing out. */
function mayBelong({ generation, values }: ObservedBurst, { bursts, carrierHz }: Group): boolean {
  return (
    generation === bursts[0].generation &&
    !(Math.abs((values.frequency ?? NaN) - carrierHz) > SAME_CARRIER_HZ)
  );
}

function differingBits({ bits }: ObservedBurst, { bursts }: Group): number {
  return [...(bits ?? '')].filter((bit, index) => bit !== bursts[0].bits?.[index]).length;
}

function rankOf({ hexId, bursts, carrierHz }: Group, options: AnalyzeOptions): number {
  const { beacon } = options;
  const clues = [
    hexId !== null && hexId === beacon?.hexId,
    hexId !== null,
    bursts[0].generation === beacon?.generation,
    Math.abs(carrierHz - (declaredChannelHz(options) ?? NaN)) < SAME_CARRIER_HZ,
  ];
  return clues.reduce((rank, clue) => 2 * rank + Number(clue), 0);
}
