import { existsSync, readFileSync } from 'node:fs';
import type { ObservedBurst } from '../assess/observations.js';
import { messageOf } from '../errors.js';
import type { BurstQuantity, MeasurementMethod } from '../measure/measurement.js';
import { SOFTWARE } from '../software.js';
import type { Result } from '../standards/result.js';
import { assembleRecord } from './assemble.js';
import { remeasure } from './evidence.js';
import { LOCK_FILE } from './lock.js';
import { type Problem, checkDigests, listFiles, readManifest, sha256OfFile } from './manifest.js';
import type { RunRecord } from './record.js';
import { FILES, RunFolder } from './run-folder.js';

export interface Verification {
  ok: boolean;
  /** Compare it with the digest on the signed report: only that ties the folder to the paper. */
  manifestSha256: string | null;
  files: number;
  /** Bursts that were measured again from their samples, and all bursts. */
  burstsRemeasured: number;
  bursts: number;
  problems: Problem[];
}

/** File managers leave these behind. */
const CLUTTER = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

/** Checks every file of a run against its digest, measures the stored samples again, and judges again. */
export function verifyRun(path: string): Verification {
  const folder = RunFolder.open(path);
  const digests = new Map(
    [FILES.manifest, FILES.outputs].flatMap((name) => [...readManifest(folder.file(name))]),
  );
  const problems = checkDigests(folder.path, digests);
  for (const file of [FILES.manifest, FILES.outputs, FILES.record, FILES.report]) {
    if (!digests.has(file) && !existsSync(folder.file(file))) problems.push({ file, problem: 'is missing' });
  }
  const unlisted = listFiles(folder.path).filter(
    (file) => !digests.has(file) && file !== FILES.outputs && file !== LOCK_FILE && !CLUTTER.test(file),
  );
  if (folder.sealed) problems.push(...unlisted.map((file) => ({ file, problem: 'is in no manifest' })));

  const verification: Verification = {
    ok: false,
    manifestSha256: folder.sealed ? sha256OfFile(folder.file(FILES.manifest)) : null,
    files: digests.size,
    burstsRemeasured: 0,
    bursts: 0,
    problems,
  };
  try {
    recompute(folder, verification);
  } catch (error) {
    if (problems.length === 0)
      problems.push({ file: '.', problem: `cannot be computed again: ${messageOf(error)}` });
  }
  return { ...verification, ok: problems.length === 0 };
}

function recompute(folder: RunFolder, verification: Verification): void {
  const { problems } = verification;
  const { judging, plan, software } = folder.readHeader();
  const { observations } = folder.replay();
  const release =
    software.version === SOFTWARE.version
      ? ''
      : ` (measured by release ${software.version}; this is ${SOFTWARE.version})`;
  for (const burst of observations.flatMap(({ bursts }) => bursts)) {
    verification.bursts++;
    if (burst.evidence === null) continue;
    const found = differences(folder, burst, judging.method);
    verification.burstsRemeasured++;
    if (found.length > 0) problems.push({ file: burst.evidence, problem: found.join('; ') + release });
  }

  const stored = JSON.parse(readFileSync(folder.file(FILES.record), 'utf8')) as RunRecord;
  const complain = (problem: string): number => problems.push({ file: FILES.record, problem });
  if (stored.manifestSha256 !== verification.manifestSha256) complain('quotes another manifest');
  [stored, ...(stored.otherBeacons ?? [])].forEach((record, index) => {
    const again = assembleRecord(observations[index], judging, { plan });
    if (again.verdict !== record.verdict)
      complain(`says ${record.verdict}, but the journal gives ${again.verdict}${release}`);
    const before = new Set(record.results.map(summarise));
    const changed = again.results.filter((result) => !before.has(summarise(result)));
    if (changed.length > 0)
      complain(
        `differs from the journal in ${changed.map(({ id, condition }) => `${id} (${condition})`).join(', ')}${release}`,
      );
    const valuesOf = ({ bursts }: RunRecord, at: number): string =>
      JSON.stringify([bursts[at]?.bits, bursts[at]?.values]);
    const burst = again.bursts.findIndex((_, at) => valuesOf(again, at) !== valuesOf(record, at));
    if (burst >= 0) complain(`differs from the journal in burst ${burst + 1}`);
  });
}

function summarise({ id, condition, verdict, value }: Result): string {
  return [id, condition, verdict, value?.toPrecision(12)].join(' ');
}

function differences(folder: RunFolder, burst: ObservedBurst, method: MeasurementMethod): string[] {
  let again;
  try {
    again = remeasure(folder.path, burst, method);
  } catch (error) {
    return [`cannot be measured again: ${messageOf(error)}`];
  }
  if (!again)
    return burst.benchFault === null && Object.keys(burst.values).length > 0 ? ['shows no burst'] : [];
  const found = again.bits === burst.bits || burst.bits === null ? [] : ['gives other message bits'];
  for (const [quantity, value] of Object.entries(again.values) as [BurstQuantity, number][]) {
    const stored = burst.values[quantity];
    if (stored === undefined) continue;
    // Where another instrument gave the value that is judged, the capture's own is among the cross-checks.
    const own = (burst.crossChecks ?? [])
      .filter((check) => check.quantity === quantity)
      .map((check) => check.value);
    // Room for another processor's rounding, far below the value's uncertainty.
    const tolerance = 0.05 * (again.noise[quantity] ?? 0) + 1e-12 * Math.abs(value);
    if (![stored, ...own].some((candidate) => Math.abs(candidate - value) <= tolerance)) {
      found.push(`gives ${quantity} ${value}, not ${stored}`);
    }
  }
  return found;
}
