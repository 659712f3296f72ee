import { action, at, HOUR, judged, series } from '../src/assess/testing/runs.js';

const TARGET_S = 2;

/** CPU time to judge a lifetime test of this many bursts. */
function secondsFor(count: number): number {
  const bursts = series(count, {}, 50);
  const lifetimeHours = Math.floor((count * 50) / HOUR);
  const options = {
    beacon: { lifetimeHours },
    events: [
      at(-3 * HOUR, { type: 'fresh-battery' }),
      at(-2 * HOUR, { type: 'hold', celsius: -20 }),
      action(0, 'activated'),
    ],
    chamber: bursts.map(({ start }) => ({ timeS: start!.timeS, celsius: -20 })),
  };
  const before = process.cpuUsage();
  const { verdict } = judged('lifetime', bursts, options);
  const { user, system } = process.cpuUsage(before);
  if (verdict !== 'pass') throw new Error(`A good beacon came out ${verdict}.`);
  return (user + system) / 1e6;
}

for (const count of [5000, 50_000]) {
  console.log(`Judging ${count} bursts: ${secondsFor(count).toFixed(2)} s of CPU (target: ${TARGET_S} s)`);
}
