import { type Burst, minutes, test } from '../fixtures/index.js';

const hasPosition = ({ message }: Burst): boolean => Boolean(message?.position);
const hasDefault = ({ message }: Burst): boolean => message?.position === null;

// C/S T.001 4.5.5: the default without a fix, the time to the first fix, its distance, and how long it is kept.
test('position encoding', async ({ step, bench, beacon, check }) => {
  const { firstFixS, positionFixes, positionRetentionS } = step.standard;
  await beacon.switchOff();
  await beacon.withdrawPosition();
  await bench.bursts({ trigger: () => beacon.activate(), count: 3 });

  // A new activation, since the time to the first fix counts from a cold start.
  await beacon.switchOff();
  await beacon.givePosition(beacon.declared.position!);
  const bursts = await bench.bursts({
    trigger: () => beacon.activate(),
    until: hasPosition,
    forS: (firstFixS ?? 0) + minutes(5),
  });

  const fixed = bursts.some(hasPosition);
  if (fixed) await bench.bursts({ count: positionFixes - 1 });

  if (fixed && positionRetentionS !== null) {
    await bench.bursts({
      trigger: () => beacon.withdrawPosition(),
      until: hasDefault,
      forS: positionRetentionS + minutes(5),
    });
  }
  check();
});
