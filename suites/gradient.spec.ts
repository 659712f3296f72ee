import { hours, test } from '../fixtures/index.js';

// C/S T.001 4.2.2 and Figure 4.1.
test('temperature gradient', async ({ step, bench, beacon, check }) => {
  const { warmUpS, gradient } = step.standard;
  const rampS = hours((step.maximumC - step.minimumC) / gradient.rateCPerHour);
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
    await bench.bursts({ trigger: () => bench.chamber.rampTo(celsius, gradient.rateCPerHour), forS: rampS });
    if (bench.silent) break;
    bench.chamber.hold();
    await bench.bursts({ forS: holdS });
  }
  await bench.holdSpectrum();
  check();
});
