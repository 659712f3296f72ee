import { test } from '../fixtures/index.js';

/** Enough to show that a beacon does not stop after one. */
const MOST_BURSTS = 3;

// C/S T.001 4.5.4: one burst only, with the inverted frame sync and the default position.
test('self-test', async ({ bench, beacon, operator, check }) => {
  await beacon.switchOff();
  operator.say('after the burst, the bench listens a few minutes more, to be sure that no other follows');
  await bench.bursts({ trigger: () => beacon.selfTest(), count: MOST_BURSTS });
  check();
});
