import { test } from '../fixtures/index.js';

// C/S T.001 4.2.3.
test('thermal shock', async ({ step, bench, beacon, operator, check }) => {
  const { stepC, delayS } = step.standard.shock;
  // Downward from room temperature, or from as much above it as keeps the shock inside the class's range.
  const startC = Math.max(step.ambientC, step.minimumC + stepC);
  await beacon.switchOff();
  await bench.chamber.soak(startC, step.soakS);
  await operator.ready('The soak is over, and the shock comes next.');

  const shock = async (): Promise<void> => {
    await Promise.all([bench.chamber.jumpTo(startC - stepC), beacon.activate({ intoC: startC - stepC })]);
  };
  await bench.bursts({ trigger: shock, afterS: delayS, forS: step.durationS });
  await bench.holdSpectrum();
  check();
});
