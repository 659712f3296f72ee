import { test } from '../fixtures/index.js';

// C/S T.001 3.4.
test('cancellation sequence', async ({ step, bench, beacon, check }) => {
  await beacon.switchOff();
  await bench.bursts({ trigger: () => beacon.activate(), count: 3 });

  // Until it falls silent. One that goes on sending fails, which a few more bursts than are due will show.
  let remaining = Infinity;
  const cancel = async (): Promise<void> => {
    await beacon.cancel();
    remaining = step.bursts + 4;
  };
  await bench.bursts({ trigger: cancel, until: () => --remaining === 0 });
  check();
});
