// Samples that a recorder lost where they leave no jump: at the ends of a burst's parts, and between bursts.
import type { ObservedBurst } from '../assess/observations.js';
import { decodeBits } from '../coding/decode.js';
import { SHORT_MESSAGE_BITS } from '../coding/sync.js';
import { isFlaggedLong } from '../measure/framing.js';
import { BURST_UNITS } from '../measure/measurement.js';
import { STEP_AT_EDGE } from '../measure/power-edges.js';
import type { Source } from './source.js';
import { quantitiesOf, withhold } from './withhold.js';

/** Standard uncertainty of the times in a recording that is seen to lose samples. */
const LOSSY_TIME_S = 1;
/** A beacon repeats its own length more closely than this, and a loss does not. */
const SAME_LENGTH_S = 0.3e-3;
/** A period this little past the end of a range belongs to that range, not to the next. */
const CLOCK_ERROR_S = 0.05;

type Ranges = [minS: number, maxS: number][];
/** Of a first-generation beacon without a schedule, in every standard. */
const PLAIN_PERIODS: Ranges = [[47.5, 52.5]];
/** C/S T.001 2.2.1. */
const ELT_DT_PERIODS: Ranges = [
  [4.8, 5],
  [9.8, 10],
  [27, 30],
];
/** With the two parts into which an added burst splits a period. */
const ELT_DT_3LD_PERIODS: Ranges = [
  [4.3, 5.5],
  [9.8, 10],
  [11.5, 15.5],
  [27, 30],
];
/** C/S T.018 2.2.1. */
const SECOND_GENERATION_PERIODS: Ranges = [
  [4.8, 5],
  [9.8, 10],
  [25, 35],
  [115, 125],
];

const CUT_EDGE =
  'The signal steps at an end of the burst or of its message, which points to dropped samples: record a second burst, which shows whether it is the beacon.';

/** A step at an end is the beacon's doing only if another burst has one too, and is as long. */
export function withoutCutEdges(sources: Source[]): Source[] {
  const stepped = sources.flatMap(({ bursts }) =>
    bursts.flatMap((burst) => (burst?.notes.includes(STEP_AT_EDGE) ? burst : [])),
  );
  const lengthOf = ({ values }: ObservedBurst): number => values.burstDuration ?? NaN;
  const isCut = (burst: ObservedBurst): boolean =>
    stepped.includes(burst) &&
    !stepped.some(
      (other) => other !== burst && !(Math.abs(lengthOf(other) - lengthOf(burst)) > SAME_LENGTH_S),
    );
  const doubted = (burst: ObservedBurst): ObservedBurst => {
    const spoiled = quantitiesOf(burst).filter((id) => BURST_UNITS[id] !== 'dBm');
    const { bits, selfTest } = burst;
    // What is left of a long message would be read as a short one with a wrong format flag.
    const endLost = bits?.length === SHORT_MESSAGE_BITS && isFlaggedLong(bits) && !selfTest;
    return {
      ...burst,
      ...withhold(burst, spoiled, CUT_EDGE),
      bits: endLost ? null : bits,
      bitsDoubt: CUT_EDGE,
    };
  };
  return sources.map((source) =>
    source.fromInstrument
      ? source
      : { ...source, bursts: source.bursts.map((burst) => (burst && isCut(burst) ? doubted(burst) : burst)) },
  );
}

function showsLoss({ bursts }: Source): boolean {
  return bursts.some((burst) => burst?.bitsDoubt?.includes('dropped samples'));
}

function withTimeUncertain(burst: ObservedBurst, uncertaintyS: number): ObservedBurst {
  return { ...burst, start: burst.start && { ...burst.start, uncertaintyS } };
}

/** A recorder that loses samples inside a burst loses them between bursts too, where nothing shows it. */
export function withHonestTimes(
  source: Source,
  bursts: ObservedBurst[],
  warnings: string[],
): ObservedBurst[] {
  if (!source.continuous || !showsLoss(source)) return bursts;
  warnings.push(`${source.name} seems to have lost samples, so the times between its bursts are uncertain.`);
  return bursts.map((burst) => withTimeUncertain(burst, LOSSY_TIME_S));
}

/**
 * A loss between two bursts shows only as a short period. Outside a laboratory it is the likelier cause of one,
 * unless most of the beacon's periods are short.
 */
export function withShortPeriodsDoubted(
  bursts: ObservedBurst[],
  sources: Source[],
  warnings: string[],
): ObservedBurst[] {
  const spans = sources
    .filter((source) => source.continuous && (!source.calibrated || showsLoss(source)))
    .map((source) => source.bursts.flatMap((burst) => burst?.start?.timeS ?? []));
  const series = bursts.filter(({ start, selfTest }) => start && !selfTest);
  const timesS = series.map(({ start }) => start!.timeS);
  const lawful = lawfulPeriods(series);
  /** By how much each burst came sooner than its longest lawful period. */
  const short = new Map<ObservedBurst, number>();
  for (let i = 1; i < series.length; i++) {
    const [fromS, toS] = [timesS[i - 1], timesS[i]];
    const counted = spans.some((span) => span[0] <= fromS && toS <= span[span.length - 1]);
    const [minS, maxS] = lawful.find(([, maxS]) => toS - fromS <= maxS + CLOCK_ERROR_S) ?? [0, 0];
    if (counted && toS - fromS < minS) short.set(series[i], maxS - (toS - fromS));
  }
  if (short.size === 0 || short.size > Math.max(1, (series.length - 1) / 2)) return bursts;
  warnings.push(
    `Short periods that samples lost between the bursts would explain are not judged: ${short.size}. Record again, at a lower rate or to a faster disk; if they come back, have a laboratory time the beacon.`,
  );
  return bursts.map((burst) => (short.has(burst) ? withTimeUncertain(burst, short.get(burst)!) : burst));
}

function lawfulPeriods(series: ObservedBurst[]): Ranges {
  if (series[0]?.generation === 2) return SECOND_GENERATION_PERIODS;
  const distinct = new Set(series.flatMap(({ bits }) => bits ?? []));
  const messages = [...distinct].map((bits) => decodeBits(bits, { generation: 1 }));
  if (!messages.some(({ protocolId }) => protocolId === 'elt-dt')) return PLAIN_PERIODS;
  const sends3ld = messages.some(({ fields }) => fields.some(({ id }) => id === 'rotatingOperator'));
  return sends3ld ? ELT_DT_3LD_PERIODS : ELT_DT_PERIODS;
}
