import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  type SimulatorOptions,
  type TrueBurst,
  startSimulator,
} from '../../../instruments/simulator/index.js';
import { connectSimulator } from '../../../instruments/simulator/remote.js';
import { readBeaconFile } from '../../inputs/beacon-file.js';
import { DEFAULT_METHOD } from '../../measure/measurement.js';
import { type BenchConfig, readBenchFile } from '../bench-file.js';
import type { ListenOptions } from '../bench.js';
import { openBench } from '../open.js';
import { simulatedBenchFile } from '../simulated-bench.js';

/** A running simulator with its bench and beacon files, and the bursts that it has really sent. */
export async function startRack(options: SimulatorOptions = {}) {
  const truth: TrueBurst[] = [];
  const simulator = await startSimulator({
    active: true,
    startS: 1.8e9,
    onBurst: (burst) => truth.push(burst),
    ...options,
  });
  const folder = mkdtempSync(join(tmpdir(), 'bench406-'));
  const files = { ...simulator.files, 'bench.yaml': simulatedBenchFile(simulator.resources) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return {
    truth,
    folder,
    resources: simulator.resources,
    config: readBenchFile(join(folder, 'bench.yaml')),
    beacon: readBeaconFile(join(folder, 'beacon.yaml')),
    async close() {
      await simulator.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** The same, with the bench open. */
export async function startBench(options: SimulatorOptions = {}, edit?: (config: BenchConfig) => void) {
  const rack = await startRack(options);
  const remote = await connectSimulator(rack.resources.control);
  edit?.(rack.config);
  const bench = await openBench(rack.config, { beacon: rack.beacon, method: DEFAULT_METHOD, ...remote });
  const gaps: string[] = [];
  const listen = (listening: Partial<ListenOptions> = {}) =>
    bench.nextBurst({ timeoutS: 130, onGap: (_, reason) => gaps.push(reason), ...listening });
  return {
    ...rack,
    bench,
    remote,
    gaps,
    listen,
    /** The next burst, with what the beacon really sent. */
    async next(listening?: Partial<ListenOptions>) {
      const { burst } = (await listen(listening))!;
      return { ...burst, truth: rack.truth.at(-1)! };
    },
    async close() {
      await bench.close();
      await remote.close();
      await rack.close();
    },
  };
}

/** `startBench` for one test. */
export async function simulatedBench(...parameters: Parameters<typeof startBench>) {
  // Imported late, since the benchmark uses this file without a test runner.
  const { onTestFinished } = await import('vitest');
  const started = await startBench(...parameters);
  onTestFinished(() => started.close());
  return started;
}
