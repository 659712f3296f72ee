import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { SimulatorOptions } from '../instruments/simulator/index.js';
import { rig } from '../instruments/simulator/testing/rig.js';

const CAPTURE_TARGET_MS = 5;
const GROWTH_TARGET_MB = 5;

async function cpuMs(work: () => Promise<unknown> | void): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** From INIT to the finished binary block, on the X-Series. */
async function captureMs(options: SimulatorOptions, durationS: number, count: number): Promise<number> {
  const { set, send } = rig(options).talkTo('analyzer');
  await set('INST BASIC', 'FREQ:CENT 406.05 MHz', 'WAV:SRAT 200e3', `WAV:SWE:TIME ${durationS}`);
  await set('TRIG:WAV:SOUR EXT1', 'FORM REAL,32');
  const captures = async (): Promise<void> => {
    for (let index = 0; index < count; index++) await send('READ:WAV0?');
  };
  await captures();
  return (await cpuMs(captures)) / count;
}

const first = await captureMs({}, 0.55, 200);
console.log(
  `Simulated capture, 110,000 samples: ${first.toFixed(1)} ms of CPU (target: ${CAPTURE_TARGET_MS} ms)`,
);
const second = await captureMs({ generation: 2 }, 1.1, 50);
console.log(`Simulated second-generation capture, 220,000 samples: ${second.toFixed(1)} ms of CPU`);

/** What survives a collection; the resident size swings by tens of megabytes with the collector's timing. */
function retainedMb(): number {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 2 ** 20;
}

const { world } = rig();
// The rig keeps every burst for its tests; the simulator does not.
world.burstListeners.pop();
world.advance(1000 * 3600);
const beforeMb = retainedMb();
const passingMs = await cpuMs(() => world.advance(2000 * 3600));
const growthMb = retainedMb() - beforeMb;
console.log(`1000 simulated hours of bursts: ${(passingMs / 1000).toFixed(1)} s of CPU`);
console.log(
  `Retained memory grew by ${growthMb.toFixed(1)} MB in them (target: under ${GROWTH_TARGET_MB} MB)`,
);
