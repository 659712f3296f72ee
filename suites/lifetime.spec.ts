import { test } from '../fixtures/index.js';

// C/S T.001 4.5.1, at the lowest temperature of the class, where a battery gives least.
test('operating lifetime', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await beacon.fitFreshBattery();
  await bench.chamber.soak(step.minimumC, step.soakS);
  await bench.bursts({ trigger: () => beacon.activate(), forS: step.durationS });
  await bench.holdSpectrum();
  check();
});
