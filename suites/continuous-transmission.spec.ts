import { test } from '../fixtures/index.js';

// C/S T.001 2.3.8.
test('limit on continuous transmission', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await bench.timeTransmission({
    trigger: () => beacon.forceTransmission(),
    maxS: step.standard.maxTransmissionS + 15,
  });
  check();
});
