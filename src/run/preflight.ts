import { systemClock } from '../../instruments/clock.js';
import { connectSimulator } from '../../instruments/simulator/remote.js';
import type { Setup } from '../assess/observations.js';
import type { BenchConfig } from '../bench/config.js';
import { examineBench, requireFit } from '../bench/doctor.js';
import type { Beacon } from '../inputs/beacon.js';
import type { Terminal } from './desk.js';

/** The checks of `doctor`, before anything is written. Returns the bench's description and the time on its clock. */
export async function preflight(
  config: BenchConfig,
  beacon: Beacon,
  terminal: Terminal,
): Promise<{ setup: Setup; timeS: number }> {
  const examination = await examineBench(config, beacon);
  requireFit(examination);
  for (const { status, detail } of examination.checks)
    if (status === 'warning') terminal.say(`Warning: ${detail}`);
  const simulator = config.simulator === null ? null : await connectSimulator(config.simulator);
  const timeS = (simulator?.clock ?? systemClock).nowS();
  await simulator?.close();
  return { setup: examination.setup, timeS };
}
