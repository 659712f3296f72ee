import { test } from '../fixtures/index.js';

// C/S T.001 2.2.1 for an ELT(DT); C/S T.018 2.2.1.
test('burst schedule from activation', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await bench.bursts({ trigger: () => beacon.activate(), count: step.bursts });
  check();
});
