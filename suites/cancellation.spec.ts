import { test } from '../fixtures/index.js';

// C/S T.001 3.4.
test('cancellation sequence', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await bench.bursts({ trigger: () => beacon.activate(), count: 3 });
  // A beacon that goes on sending fails; a few more bursts than are due show it.
  await bench.bursts({ trigger: () => beacon.cancel(), count: step.bursts + 4 });
  check();
});
