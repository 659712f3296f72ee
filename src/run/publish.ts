import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { burstsCsv, junitXml, resultsCsv, writeReport } from '../../reports/index.js';
import { diskError, writeDurably, writing } from '../record/durable.js';
import { type Digests, digestsOf, readManifest, sha256OfFile, writeManifest } from '../record/manifest.js';
import type { RunRecord } from '../record/record.js';
import { FILES, RunFolder } from '../record/run-folder.js';
import { recordJson } from '../record/record-json.js';
import { recordOf } from '../record/stored-record.js';
import type { StandardId } from '../standards/result.js';

export interface Published {
  record: RunRecord;
  reportPath: string;
}

const EXPORTS = { 'results.csv': resultsCsv, 'bursts.csv': burstsCsv, 'junit.xml': junitXml };

/** Seals a run folder and writes its record, report and exports. Those for another standard go in a folder of its name. */
export async function publish(folder: RunFolder, standard?: StandardId): Promise<Published> {
  folder.removePartialFiles();
  const record = recordOf(folder, standard);
  const prefix = standard && standard !== folder.readHeader().judging.standard ? `${standard}/` : '';
  const digests = readManifest(folder.file(FILES.outputs));
  setAsideIfOutdated(folder, prefix, record, digests);
  const reportPath = await writeOutputs(record, folder.file(prefix), folder.path);
  const names = [FILES.record, FILES.report, ...Object.keys(EXPORTS)].map((name) => prefix + name);
  writeManifest(
    folder.file(FILES.outputs),
    new Map([...digests, ...digestsOf(folder.path, [FILES.manifest, ...names])]),
  );
  return { record, reportPath };
}

/** `bench406 report`. With `out`, a finished run's folder is only read, so it may lie in an archive. */
export async function reportAgain(
  path: string,
  { standard, out }: { standard?: StandardId; out?: string } = {},
): Promise<Published> {
  const folder = RunFolder.open(path);
  if (!out || !folder.sealed) folder.lock();
  let target: RunFolder | undefined;
  try {
    folder.requireIntact();
    if (!out) return await publish(folder, standard);
    const record = recordOf(folder, standard);
    target = RunFolder.create(out);
    return { record, reportPath: await writeOutputs(record, target.path, folder.path) };
  } finally {
    target?.close();
    folder.close();
  }
}

/** Returns the report's path. `evidenceFolder` holds the photos. */
async function writeOutputs(record: RunRecord, target: string, evidenceFolder: string): Promise<string> {
  writeDurably(join(target, FILES.record), recordJson(record));
  for (const [name, render] of Object.entries(EXPORTS)) writeDurably(join(target, name), render(record));
  const reportPath = join(target, FILES.report);
  try {
    await writeReport(record, reportPath, { folder: evidenceFolder });
  } catch (error) {
    throw diskError(error, reportPath);
  }
  return reportPath;
}

/** A report may have been signed. When the record changes, the old one and its report move to superseded/. */
function setAsideIfOutdated(folder: RunFolder, prefix: string, record: RunRecord, digests: Digests): void {
  const oldRecord = folder.file(prefix + FILES.record);
  if (!existsSync(oldRecord)) return;
  const hash = createHash('sha256');
  for (const piece of recordJson(record)) hash.update(piece);
  if (hash.digest('hex') === sha256OfFile(oldRecord)) return;

  let edition = 1;
  while (existsSync(folder.file(`superseded/${edition}`))) edition++;
  for (const name of [FILES.record, FILES.report].map((name) => prefix + name)) {
    if (!existsSync(folder.file(name))) continue;
    const moved = `superseded/${edition}/${name}`;
    // The digest from when it was written, so that `verify` still finds a change made since.
    digests.set(moved, digests.get(name) ?? sha256OfFile(folder.file(name)));
    digests.delete(name);
    writing(folder.file(moved), () => {
      mkdirSync(dirname(folder.file(moved)), { recursive: true });
      renameSync(folder.file(name), folder.file(moved));
    });
  }
  writeManifest(folder.file(FILES.outputs), digests);
}
