import { test } from '../fixtures/index.js';

// C/S T.001 4.5.6; C/S T.018 2.2.1.
test('first burst after activation', async ({ bench, beacon, check }) => {
  await beacon.switchOff();
  await bench.bursts({ trigger: () => beacon.activate(), count: 2 });
  check();
});
