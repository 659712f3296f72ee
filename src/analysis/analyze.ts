import { resolve } from 'node:path';
import type { Observations, ObservedBurst } from '../assess/observations.js';
import { STANDARD_INPUT } from '../captures/byte-source.js';
import { mainFileOf } from '../captures/open.js';
import { InputError } from '../errors.js';
import type { Judging } from '../inputs/plan.js';
import { defaultJudging } from '../plans/judging.js';
import { assembleRecord } from '../record/assemble.js';
import type { RunRecord } from '../record/record.js';
import { resolveStandard } from '../standards/index.js';
import { splitByBeacon } from './beacons.js';
import { type AnalyzeOptions, declaredChannelHz } from './options.js';
import { setupOf } from './setup.js';
import { holdsBursts, noBurstError, warningsAbout } from './shortfalls.js';
import { type Source, STEP, survey } from './survey.js';
import { mergeInTime, withPlausibleTimes } from './timeline.js';

export interface Analysis {
  /** Of the declared beacon, or the first one heard; any others are in its `otherBeacons`. */
  record: RunRecord;
  /** Null without `out`. */
  reportPath: string | null;
}

/** Judges recordings as one series; `-` is standard input. */
export async function analyzeFiles(paths: string[], options: AnalyzeOptions = {}): Promise<Analysis> {
  const files = distinctFiles(paths);
  const folder =
    options.out === undefined
      ? null
      : (await import('../run/save-analysis.js')).AnalysisFolder.create(options.out);
  try {
    const beacons = observe(await survey(files, options, folder?.store.bind(folder)), options);
    const judging = defaultJudging(resolveStandard(options.standard, generationOf(beacons[0])));
    if (folder)
      return await folder.finish(
        beacons,
        judging,
        paths.flatMap((path) => [...new Set([path, mainFileOf(path)])]),
      );
    const [record, ...otherBeacons] = beacons.map((seen) =>
      assembleRecord(seen, judgingFor(seen, judging), { plan: 'analyze' }),
    );
    return { record: otherBeacons.length > 0 ? { ...record, otherBeacons } : record, reportPath: null };
  } catch (error) {
    folder?.abandon();
    throw error;
  }
}

/** `recording.*` names both halves of a SigMF pair, whose bursts must count once. */
function distinctFiles(paths: string[]): string[] {
  if (paths.length === 0) throw new InputError('Name a recording, or - for standard input.');
  const files = paths.map((path) => (path === STANDARD_INPUT ? path : mainFileOf(path)));
  return [...new Map(files.map((path) => [resolve(path), path])).values()];
}

function generationOf({ bursts }: Observations): 1 | 2 {
  return bursts[0].generation;
}

function judgingFor(seen: Observations, main: Judging): Judging {
  const fits = (main.standard === 't018') === (generationOf(seen) === 2);
  return fits ? main : defaultJudging(resolveStandard(undefined, generationOf(seen)));
}

function observe(sources: Source[], options: AnalyzeOptions): Observations[] {
  if (!sources.some(holdsBursts)) throw noBurstError(sources);
  const notes: string[] = [];
  const beacons = splitByBeacon(mergeInTime(sources, notes), options);
  const warnings = sources.flatMap(warningsAbout);
  if (beacons.length > 1) warnings.push(`${beacons.length} beacons were heard, and each is reported apart.`);
  const { beacon } = options;
  if (beacon && beacon.generation !== beacons[0][0].generation) {
    throw new InputError(
      `The beacon file declares generation ${beacon.generation}, but the bursts are of generation ${beacons[0][0].generation}. Check that the two belong together.`,
    );
  }
  return beacons.map((heard, index) => {
    const own = [...notes];
    const bursts = withPlausibleTimes(heard, own);
    const setup = setupOf(
      sources.filter(holdsBursts),
      bursts,
      index === 0 ? declaredChannelHz(options) : null,
      options,
    );
    return {
      beacon: (index === 0 && beacon) || null,
      channelHz: (index === 0 && options.channelHz) || null,
      setup: { ...setup, notes: [...setup.notes, ...own] },
      typeApproval: false,
      procedures: [procedureOf(bursts, warnings)],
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
