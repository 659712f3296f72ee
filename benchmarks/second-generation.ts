// CPU time of one second-generation burst at 250 kS/s, and how often it decodes at -10 dB in 100 kHz.
import { measure } from '../src/measure/index.js';
import { transmit } from '../src/measure/second-generation/testing/beacon.js';

const TARGET_MS = 500;
const BURSTS = 40;
const WEAK_BURSTS = 30;
const captures = [1, 2, 3, 4].map((seed) => transmit({ rateHz: 250e3, seed }).capture);

function millisecondsEach(bursts: number): string {
  const before = process.cpuUsage();
  for (let i = 0; i < bursts; i++) measure(captures[i % captures.length]);
  const { user, system } = process.cpuUsage(before);
  return ((user + system) / 1000 / bursts).toFixed(0);
}

console.log(`Second-generation burst at 250 kS/s (target: ${TARGET_MS} ms)`);
const startMs = performance.now();
const firstMs = millisecondsEach(1);
console.log(
  `  first burst, compilation included: ${(performance.now() - startMs).toFixed(0)} ms (${firstMs} ms of CPU)`,
);
millisecondsEach(BURSTS / 4);
console.log(`  ${BURSTS} later ones: ${millisecondsEach(BURSTS)} ms of CPU each`);

const decoded = Array.from({ length: WEAK_BURSTS }, (_, seed) => {
  const frequencyHz = 406.04e6 + (20e3 * seed) / (WEAK_BURSTS - 1);
  const shape = (['half-sine', 'rrc', 'square'] as const)[seed % 3];
  const { capture, bits } = transmit({ snrDb: -10, seed, frequencyHz, shape, selfTest: seed % 2 === 1 });
  return measure(capture)[0]?.bits === bits;
});
console.log(
  `  at -10 dB in 100 kHz: ${decoded.filter(Boolean).length} of ${WEAK_BURSTS} with every bit right (target: all)`,
);
