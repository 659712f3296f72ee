import { expect, test } from 'vitest';
import { Line } from './line.js';
import type { Keeper } from './storage/keeper.js';
import type { Tester } from './tester.js';
import { OPEN_ORDER } from './work-order.js';

test('takes one unit at a time, bounds its queue, and skips a request that was given up', async () => {
  const tested: string[] = [];
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  const tester = {
    settings: { bursts: 1, timeoutS: 60 },
    async test({ serial }: { serial: string }) {
      tested.push(serial);
      await released;
      return { serial };
    },
  } as unknown as Tester;
  const line = new Line(
    OPEN_ORDER,
    tester,
    { keep: async (unit: object) => unit } as unknown as Keeper,
    () => {},
  );
  const serials = Array.from({ length: 101 }, (_, index) => String(index));
  const answers = Promise.allSettled(
    serials.map((serial) =>
      line.test(serial, serial === '5' ? AbortSignal.abort() : new AbortController().signal),
    ),
  );
  await expect(line.test('one more', new AbortController().signal)).rejects.toMatchObject({ status: 429 });
  expect([tested, line.activity?.serial]).toEqual([['0'], '0']);
  release();
  expect((await answers).filter(({ status }) => status === 'rejected')).toHaveLength(1);
  expect(tested).toEqual(serials.filter((serial) => serial !== '5'));
  expect([line.pending, line.activity]).toEqual([0, null]);
});
