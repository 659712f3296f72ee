import { test } from '../fixtures/index.js';

// One unit from the line, judged by its self-test bursts. `bench406 station` does this for one after another.
test('production', async ({ step, bench, beacon, check }) => {
  for (let burst = 0; burst < step.bursts && !bench.silent; burst++) {
    await bench.bursts({ trigger: () => beacon.selfTest(), count: 1 });
  }
  check();
});
