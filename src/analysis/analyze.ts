import { resolve } from 'node:path';
import { STANDARD_INPUT } from '../captures/byte-source.js';
import { mainFileOf } from '../captures/open.js';
import { InputError } from '../errors.js';
import type { RunRecord } from '../record/record.js';
import { judgeBeacons, judgingFor, observe } from './observe.js';
import type { AnalyzeOptions } from './options.js';
import { survey } from './survey.js';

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
    if (!folder) return { record: judgeBeacons(beacons, options), reportPath: null };
    const inputs = new Set([...paths, ...files]);
    return await folder.finish(beacons, judgingFor(beacons, options), [...inputs]);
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
