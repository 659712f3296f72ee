// CPU time of one first-generation burst at 250 kS/s, mask included.
import { measure } from '../src/measure/index.js';
import { messageBits, transmit } from '../src/measure/testing/beacon.js';

const TARGET_MS = 8;
const BURSTS = 200;
const captures = [1, 2, 3, 4].map(
  (seed) => transmit({ rateHz: 250e3, bits: messageBits(144, seed), bitRate: 400.3, seed }).capture,
);

function millisecondsEach(): number {
  const before = process.cpuUsage();
  for (let i = 0; i < BURSTS; i++) measure(captures[i % captures.length]);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / BURSTS;
}

const [cold, warm] = [millisecondsEach(), millisecondsEach()];
console.log(`First-generation burst at 250 kS/s (target: ${TARGET_MS} ms of CPU)`);
console.log(`  first ${BURSTS} bursts, compilation included: ${cold.toFixed(1)} ms each`);
console.log(`  next ${BURSTS}: ${warm.toFixed(1)} ms each`);
