import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ObservedBurst } from '../assess/observations.js';
import type { Capture } from '../captures/capture.js';
import { writeSigmf } from '../captures/sigmf-write.js';
import { readSigmfCapture } from '../captures/sigmf.js';
import { measure } from '../measure/index.js';
import type { MeasuredBurst, MeasurementMethod } from '../measure/measurement.js';
import { syncFolder, writeDurably, writing } from './durable.js';

const META = '.sigmf-meta';

/** Stores a capture under `name` and returns its file, relative to the run folder. I/Q is SigMF, the rest JSON. */
export function storeCapture(folder: string, name: string, capture: Capture, simulated = false): string {
  const base = join(folder, name);
  if (capture.kind !== 'iq') {
    const plain = (_: string, value: unknown): unknown =>
      value instanceof Float32Array ? [...value] : value;
    writeDurably(`${base}.json`, JSON.stringify(capture, plain));
    return `${name}.json`;
  }
  writing(base, () => {
    mkdirSync(dirname(base), { recursive: true });
    writeSigmf(base, capture, { simulated });
    syncFolder(dirname(base));
  });
  return name + META;
}

export function discardCapture(folder: string, evidence: string): void {
  for (const name of [evidence, evidence.replace(META, '.sigmf-data')])
    rmSync(join(folder, name), { force: true });
}

function loadCapture(path: string): Capture {
  if (path.endsWith(META)) return readSigmfCapture(path);
  const typed = (key: string, value: unknown): unknown =>
    key === 'samples' || key === 'levelsDbm' ? Float32Array.from(value as number[]) : value;
  return JSON.parse(readFileSync(path, 'utf8'), typed) as Capture;
}

/** Measures a burst again from its stored samples. Null if they do not show it. */
export function remeasure(
  folder: string,
  burst: ObservedBurst,
  method: MeasurementMethod,
): MeasuredBurst | null {
  if (burst.evidence === null) return null;
  const found = measure(loadCapture(join(folder, burst.evidence)), { generation: burst.generation, method });
  const distanceS = (other: MeasuredBurst): number =>
    Math.abs((other.start?.timeS ?? 0) - (burst.start?.timeS ?? 0));
  return found.sort((a, b) => distanceS(a) - distanceS(b))[0] ?? null;
}
