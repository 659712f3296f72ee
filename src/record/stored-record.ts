import { InputError } from '../errors.js';
import { STANDARDS, resolveStandard } from '../standards/index.js';
import type { StandardId } from '../standards/result.js';
import { assembleRecord } from './assemble.js';
import { remeasure } from './evidence.js';
import type { RunRecord } from './record.js';
import type { RunFolder } from './run-folder.js';

/** The record of a run folder, from its journal and samples; against another standard if one is given. */
export function recordOf(folder: RunFolder, standard?: StandardId): RunRecord {
  const header = folder.readHeader();
  const { observations, lastTimeS } = folder.replay();
  if (observations.length === 0)
    throw new InputError(`${folder.path} holds no observations yet. Go on with --resume.`);
  const { generation } = STANDARDS[header.judging.standard];
  const judging = {
    ...header.judging,
    standard: standard ? resolveStandard(standard, generation) : header.judging.standard,
  };
  const manifestSha256 = folder.seal();
  const [record, ...otherBeacons] = observations.map((seen) =>
    assembleRecord(seen, judging, {
      plan: header.plan,
      id: header.id,
      startS: header.startS,
      endS: header.origin.command === 'analyze' ? header.startS : lastTimeS,
      manifestSha256,
      tracesOf: (index) => remeasure(folder.path, seen.bursts[index], judging.method)?.traces() ?? null,
    }),
  );
  return otherBeacons.length > 0 ? { ...record, otherBeacons } : record;
}
