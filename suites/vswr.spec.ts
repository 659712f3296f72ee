import { test } from '../fixtures/index.js';

// C/S T.001 2.3.7: no load from open to short does damage, and all but the power holds at 3:1.
test('VSWR', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await beacon.activate();
  for (const load of ['open', 'short'] as const) {
    await beacon.connect(load);
    await bench.wait(step.durationS, `${load} circuit`);
  }
  await beacon.connect('vswr-3');
  await bench.wait(step.warmUpS, 'warm-up into 3:1');
  await bench.bursts({ count: step.bursts });
  await bench.holdSpectrum();
  await beacon.connect('matched');
  check();
});
