import { test } from '../fixtures/index.js';

// C/S T.001 4.2.2 and Figure 4.1.
test('temperature gradient', async ({ step, bench, beacon, check }) => {
  const { warmUpS, gradient } = step.standard;
  await beacon.switchOff();
  await bench.chamber.soak(step.minimumC, step.soakS);
  await bench.bursts({
    trigger: () => beacon.activate(),
    afterS: warmUpS,
    forS: gradient.coldHoldS - warmUpS,
  });

  for (const [celsius, holdS] of [
    [step.maximumC, gradient.hotHoldS],
    [step.minimumC, gradient.finalHoldS],
  ]) {
    if (bench.silent) break;
    await bench.bursts({ forS: await bench.chamber.rampTo(celsius, gradient.rateCPerHour) });
    if (bench.silent) break;
    bench.chamber.hold();
    await bench.bursts({ forS: holdS });
  }
  await bench.holdSpectrum();
  check();
});
