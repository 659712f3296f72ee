import { existsSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Observations } from '../assess/observations.js';
import type { Capture } from '../captures/capture.js';
import type { Judging } from '../inputs/plan.js';
import { newRunId } from '../record/assemble.js';
import { storeCapture } from '../record/evidence.js';
import { sha256OfFile } from '../record/manifest.js';
import { FILES, RUN_FORMAT_VERSION, RunFolder } from '../record/run-folder.js';
import { SOFTWARE } from '../software.js';
import { type Published, publish } from './publish.js';

/** Larger inputs are recordings: their bursts are in evidence/, and run.json has their digest. */
const MAX_COPIED_BYTES = 2 ** 20;

/** The run folder of `analyze --out`. */
export class AnalysisFolder {
  private captures = 0;

  private constructor(private readonly folder: RunFolder) {}

  static create(path: string): AnalysisFolder {
    return new AnalysisFolder(RunFolder.create(path));
  }

  /** Returns the value for the burst's `evidence`. */
  store(capture: Capture): string {
    return storeCapture(this.folder.path, `evidence/${String(++this.captures).padStart(5, '0')}`, capture);
  }

  /** `beacons` has the observations of each beacon that was found, the main one first. */
  async finish(beacons: Observations[], judging: Judging, inputPaths: string[]): Promise<Published> {
    try {
      const files = inputPaths
        .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
        .map((path) => ({ path: resolve(path), bytes: statSync(path).size, sha256: sha256OfFile(path) }));
      for (const { path, bytes } of files) if (bytes <= MAX_COPIED_BYTES) this.folder.keepInput(path);
      const startS = Date.now() / 1000;
      this.folder.writeHeader({
        formatVersion: RUN_FORMAT_VERSION,
        id: newRunId(startS),
        software: SOFTWARE,
        startS,
        plan: 'analyze',
        typeApproval: false,
        evidence: 'all',
        steps: [],
        judging,
        beacon: beacons[0].beacon,
        origin: { command: 'analyze', files },
      });
      for (const { setup, procedures, channelHz, beacon, bursts } of beacons) {
        this.folder.append({ type: 'recording', setup, procedures, channelHz, declared: beacon !== null });
        for (const burst of bursts) this.folder.append({ type: 'burst', burst });
      }
      return await publish(this.folder);
    } finally {
      this.folder.close();
    }
  }

  /** Empties the folder again, so that the mended command can use it. It holds only copies. */
  abandon(): void {
    if (!existsSync(this.folder.file(FILES.header))) {
      for (const name of ['evidence', 'inputs'])
        rmSync(this.folder.file(name), { recursive: true, force: true });
    }
    this.folder.close();
  }
}
