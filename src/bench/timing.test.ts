import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Clock, systemClock } from '../../instruments/clock.js';
import type { Traffic } from '../../instruments/visa/index.js';
import { Host } from './host.js';
import { Timeline } from './timeline.js';
import { foldPolls } from './traffic.js';
import { longestCarrier } from './transmission.js';
import { Wait } from './waiting.js';

describe('Timeline', () => {
  const at = (timeS: number, windowS = 0) => ({ timeS, windowS });

  test('without timestamps: the host, with the polling window in the uncertainty', () => {
    const start = new Timeline(0.003).place(at(100.7, 0.004 * Math.sqrt(12)), 0.7, null);
    expect(start).toEqual({
      timeS: expect.closeTo(100, 9),
      dated: true,
      uncertaintyS: expect.closeTo(0.005, 9),
    });
  });

  test("timestamps give the period, whatever the counter's origin", () => {
    const timeline = new Timeline(0.005);
    timeline.place(at(100), 0, 7);
    expect(timeline.place(at(150.01), 0, 57)).toMatchObject({ timeS: 150, uncertaintyS: 1e-4 });
  });

  test('timestamps that the host contradicts are not used', () => {
    const timeline = new Timeline(0.005);
    timeline.place(at(100), 0, 57);
    const start = timeline.place(at(150), 0, 49);
    expect(start.timeS).toBe(150);
    expect(start.uncertaintyS).toBeGreaterThanOrEqual(0.005);
  });
});

describe('Host', () => {
  const sleepFor = (durationS: number) => {
    const now = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + durationS * 1000);
    onTestFinished(() => now.mockRestore());
  };

  test('a sleep in mid-series is told once, and one between series is none of its business', () => {
    const host = new Host();
    host.begin(false);
    sleepFor(600);
    host.begin(false);
    expect(() => host.requireAwake()).toThrow(/slept for \d{3} s/);
    expect(() => host.requireAwake()).not.toThrow();
    sleepFor(600);
    host.begin(true);
    expect(() => host.requireAwake()).not.toThrow();
  });

  test('a stall costs a burst, but an instrument that is always slow does not cost them all', () => {
    const host = new Host();
    const poll = (windowS: number) => () => host.requirePrompt({ timeS: 0, windowS });
    expect(poll(0.01)).not.toThrow();
    expect(poll(3)).toThrow(/stalled for 3.0 s/);
    expect(poll(3)).not.toThrow();
    expect(poll(0.01)).not.toThrow();
    expect(poll(3)).toThrow(/stalled/);
  });
});

describe('Wait', () => {
  /** Jumps to the event, as the simulator's clock does. */
  function virtualClock(eventS: number) {
    let nowS = 0;
    const clock: Clock = {
      nowS: () => nowS,
      sleep: async (durationS) => void (nowS += durationS),
      idle: async (deadlineS) => void (nowS = nowS < eventS ? Math.min(eventS, deadlineS) : deadlineS),
    };
    return { clock, done: async () => nowS >= eventS };
  }

  test('a jump of a virtual clock adds no uncertainty', async () => {
    const { clock, done } = virtualClock(50);
    const wait = new Wait(clock, { timeoutS: 60 });
    wait.begin();
    expect(await wait.until(done, 0)).toEqual({ timeS: 50, windowS: 0 });
  });

  test('on the wall clock the window holds the event', async () => {
    const wait = new Wait(systemClock, { timeoutS: 60 });
    const eventS = systemClock.nowS() + 0.03;
    wait.begin();
    const { timeS, windowS } = (await wait.until(async () => systemClock.nowS() >= eventS, 0))!;
    expect(Math.abs(timeS - eventS)).toBeLessThanOrEqual(windowS / 2 + 1e-5);
  });

  test('the clock stands still while the trigger is pending, and the time runs from its end', async () => {
    const { clock, done } = virtualClock(Infinity);
    const trigger = async () => {
      await systemClock.sleep(0.03);
      expect(clock.nowS()).toBe(0);
      await clock.sleep(20);
    };
    const wait = new Wait(clock, { timeoutS: 60, trigger });
    wait.begin();
    expect(await wait.until(done, 1)).toBeNull();
    expect(clock.nowS()).toBe(81);
  });

  test('a trigger that fails, or a signal, ends a wait that would never end', async () => {
    const { clock, done } = virtualClock(Infinity);
    const failing = new Wait(clock, {
      timeoutS: 60,
      trigger: () => Promise.reject(new Error('no operator')),
    });
    failing.begin();
    await expect(failing.until(done, 0)).rejects.toThrow('no operator');
    const aborted = new Wait(clock, {
      timeoutS: 60,
      trigger: () => new Promise(() => {}),
      signal: AbortSignal.timeout(10),
    });
    aborted.begin();
    await expect(aborted.until(done, 0)).rejects.toThrow(/abort/);
  });
});

test('the longest carrier of a trace, and whether it ended', () => {
  const of = (pattern: string) => {
    const levelsDbm = Float32Array.from(pattern, (point) => (point === '#' ? 37 : -40));
    return longestCarrier(
      { kind: 'envelope', levelsDbm, intervalS: 1, resolutionBandwidthHz: 1e5, start: null },
      17,
    );
  };
  expect(of('.#...###.##...')).toMatchObject({ durationS: 6, ended: true });
  expect(of('.#...####')).toMatchObject({ durationS: 4, ended: false });
  expect(of('....')).toBeNull();
});

test('the transcript counts polls that repeat, and loses nothing else', () => {
  const lines: string[] = [];
  const pass = foldPolls(({ text }) => lines.push(text));
  const directions: Record<string, Traffic['direction']> = { '>': 'sent', '<': 'received', '!': 'note' };
  for (const step of '>INIT >INIT >E? <0 >E? <0 >E? <0 >E? <1 >E? !failed'.split(' ')) {
    pass({ resource: 'a', direction: directions[step[0]], text: step.slice(1) });
  }
  expect(lines).toEqual([
    'INIT',
    'INIT',
    'E?',
    '0',
    'the same query and reply 2 more times',
    'E?',
    '1',
    'E?',
    'failed',
  ]);
});
