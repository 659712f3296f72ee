import { test } from '../fixtures/index.js';

// One unit from the line, judged by its self-test bursts. `bench406 station` does this for one after another.
test('production', async ({ step, bench, beacon, check }) => {
  for (let burst = 1; burst <= step.bursts; burst++) {
    await bench.bursts({ trigger: () => beacon.selfTest(), count: 1 });
    if (bench.silent) throw new Error(`Self-test ${burst} gave no burst. Check the unit and its cable.`);
  }
  check();
});
