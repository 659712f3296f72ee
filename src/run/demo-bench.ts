import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSimulator } from '../../instruments/simulator/index.js';
import { simulatedBenchFile } from '../bench/simulated-bench.js';
import type { Step } from '../plans/plan.js';
import type { RunRecord } from '../record/record.js';
import type { DemoOptions } from '../record/run-folder.js';
import type { StandardId } from '../standards/result.js';

export interface BenchSource {
  benchFile: string;
  beaconFile: string;
  close(): Promise<void>;
}

/** The faults that a passing record had no result to show, since its plan does not test for them. */
export function untestedFaults({ faults }: DemoOptions, { verdict, results }: RunRecord): string[] {
  return faults.filter((fault) => {
    const [, id, condition] = /^(\w+)(?:@([a-z-]+))?$/.exec(fault) ?? [];
    const isTested = results.some(
      (result) => result.id === id && result.condition === (condition ?? result.condition),
    );
    return id !== undefined && verdict === 'pass' && !isTested;
  });
}

/** Starts the simulator and writes its bench and beacon files. From there on a demo is a run like any other. */
export async function startDemoBench(
  demo: DemoOptions,
  standard: StandardId,
  steps: Step[],
  startS: number,
): Promise<BenchSource> {
  const [first] = steps;
  const takenAsItIs = first?.kind === 'custom' || (first?.kind === 'electrical' && !first.temperature);
  const { lifetimeHours, ...kind } = demo;
  const beacon = lifetimeHours === undefined ? {} : { lifetimeHours };
  const simulator = await startSimulator({
    ...kind,
    beacon,
    standard,
    startS,
    active: takenAsItIs,
    time: 'virtual',
  });
  const home = mkdtempSync(join(tmpdir(), 'bench406-'));
  const files = { ...simulator.files, 'bench.yaml': simulatedBenchFile(simulator.resources) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(home, name), text);
  return {
    benchFile: join(home, 'bench.yaml'),
    beaconFile: join(home, 'beacon.yaml'),
    close: async () => {
      await simulator.close();
      rmSync(home, { recursive: true, force: true });
    },
  };
}
