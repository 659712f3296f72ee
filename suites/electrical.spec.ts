import { test } from '../fixtures/index.js';

// C/S T.001 2.2, 2.3 and 4.2.1; C/S T.018 section 2.
test('electrical tests at one temperature', async ({ step, bench, beacon, operator, check }) => {
  if (step.celsius !== null) {
    await beacon.switchOff();
    await bench.chamber.soak(step.celsius, step.soakS);
  }
  if (step.celsius !== null || step.warmUpS > 0) {
    await beacon.switchOff();
    await beacon.activate();
    await bench.wait(step.warmUpS, 'warm-up');
  } else {
    await beacon.power();
    const warmUp =
      step.standard.warmUpS > 0 ? `, and must have been for ${step.standard.warmUpS / 60} min` : '';
    operator.say(`waiting for bursts: the beacon must be on${warmUp}`);
  }
  await bench.bursts({ count: step.bursts });
  await bench.holdSpectrum();
  check();
});
