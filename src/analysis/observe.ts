import type { Observations, ObservedBurst } from '../assess/observations.js';
import { InputError } from '../errors.js';
import type { Judging } from '../inputs/plan.js';
import { defaultJudging } from '../plans/judging.js';
import { assembleRecord } from '../record/assemble.js';
import type { RunRecord } from '../record/record.js';
import { resolveStandard } from '../standards/index.js';
import { splitByBeacon } from './beacons.js';
import { withoutCutEdges, withShortPeriodsDoubted } from './losses.js';
import { type AnalyzeOptions, declaredChannelHz } from './options.js';
import { setupOf } from './setup.js';
import { holdsBursts, noBurstError, warningsAbout } from './shortfalls.js';
import { type Source, STEP } from './source.js';
import { mergeInTime, withPlausibleTimes } from './timeline.js';

export function judgingFor([main]: Observations[], { standard }: AnalyzeOptions): Judging {
  return defaultJudging(resolveStandard(standard, main.bursts[0].generation));
}

export function judgeBeacons(beacons: Observations[], options: AnalyzeOptions): RunRecord {
  const judging = judgingFor(beacons, options);
  const [record, ...otherBeacons] = beacons.map((seen) => assembleRecord(seen, judging, { plan: 'analyze' }));
  return otherBeacons.length > 0 ? { ...record, otherBeacons } : record;
}

/** What the sources show of each beacon, the declared or first one on top. */
export function observe(surveyed: Source[], options: AnalyzeOptions): Observations[] {
  const sources = withoutCutEdges(surveyed);
  if (!sources.some(holdsBursts)) throw noBurstError(sources);
  if (
    options.pathLossDb !== undefined &&
    (options.fullScaleDbm !== undefined || !sources.some(({ fromInstrument }) => fromInstrument))
  ) {
    throw new InputError(
      "--path-loss is for analyzers' own formats. A full-scale power includes the loss, so give only --full-scale-dbm.",
    );
  }
  const warnings = sources.flatMap(warningsAbout);
  const beacons = splitByBeacon(mergeInTime(sources, warnings), options, warnings);
  const { beacon } = options;
  if (beacon && beacon.generation !== beacons[0][0].generation) {
    throw new InputError(
      `The beacon file declares generation ${beacon.generation}, but the bursts are of generation ${beacons[0][0].generation}. Check that the two belong together.`,
    );
  }
  return beacons.map((heard, index) => {
    const own = [...warnings];
    const bursts = withShortPeriodsDoubted(withPlausibleTimes(heard, own), sources, own);
    const setup = setupOf(
      sources.filter(holdsBursts),
      bursts,
      index === 0 ? declaredChannelHz(options) : null,
      options,
    );
    return {
      beacon: (index === 0 && beacon) || null,
      channelHz: (index === 0 && options.channelHz) || null,
      setup,
      typeApproval: false,
      procedures: [procedureOf(bursts, own)],
      bursts,
      paperwork: { antenna: null, oscillator: null, answers: [] },
    };
  });
}

function procedureOf(bursts: ObservedBurst[], warnings: string[]): Observations['procedures'][number] {
  const timesS = bursts.flatMap(({ start }) => start?.timeS ?? []);
  return {
    step: STEP,
    kind: 'recording',
    condition: 'ambient',
    attempt: 1,
    status: 'complete',
    reason: null,
    startS: timesS.at(0) ?? null,
    endS: timesS.at(-1) ?? null,
    events: warnings.map((text) => ({ type: 'warning', timeS: timesS.at(0) ?? 0, text })),
    chamber: [],
  };
}
