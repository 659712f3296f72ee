import { describe, expect, test } from 'vitest';
import { decodeBits } from '../../../src/coding/index.js';
import { mean, standardDeviation } from '../../../src/dsp/statistics.js';
import { InputError } from '../../../src/errors.js';
import type { SimulatorOptions } from '../index.js';
import { rig } from '../testing/rig.js';
import type { Burst } from './beacon.js';
import { FAULTS } from './faults.js';

const SEEDS = Array.from({ length: 10 }, (_, seed) => seed);
const TIMING_ERROR_S = 0.01;

const periodsOf = (bursts: Burst[]) =>
  bursts.slice(1).map(({ emission }, index) => emission.startS - bursts[index].emission.startS);
const windowsOf = (values: number[], length: number) =>
  values.slice(length - 1).map((_, first) => values.slice(first, first + length));
const messageOf = ({ bits }: Burst) => decodeBits(bits!, { generation: bits!.length === 250 ? 2 : 1 });

function activated(options: SimulatorOptions) {
  const bench = rig({ ...options, active: false });
  bench.world.perform({ type: 'activate' });
  return bench;
}

function expectWithin(value: number, low: number, high: number) {
  expect(value).toBeGreaterThan(low + TIMING_ERROR_S);
  expect(value).toBeLessThan(high - TIMING_ERROR_S);
}

function expectRandomStage(periods: number[], low: number, high: number, deviation: number) {
  expectWithin(Math.min(...periods), low, low + 0.2);
  expectWithin(Math.max(...periods), high - 0.2, high);
  expectWithin(standardDeviation(periods), deviation, Infinity);
}

describe('schedules, for every seed', () => {
  test('first generation: each window of 18 periods', () => {
    for (const seed of SEEDS) {
      for (const periods of windowsOf(periodsOf(activated({ seed }).next(40)), 18)) {
        expectRandomStage(periods, 47.5, 52.5, 0.5);
        expectWithin(mean(periods), 48.5, 51.5);
        expectWithin(standardDeviation(periods), 0.5, 2);
      }
    }
  });

  test('ELT(DT): 24 bursts, 18 more, then random periods', () => {
    for (const seed of SEEDS) {
      const periods = periodsOf(activated({ seed, type: 'ELT(DT)' }).next(80));
      for (const period of periods.slice(0, 23)) expectWithin(period, 4.8, 5);
      for (const period of periods.slice(23, 41)) expectWithin(period, 9.8, 10);
      for (const window of windowsOf(periods.slice(41), 18)) expectRandomStage(window, 27, 30, 0.8);
    }
  });

  test.each([
    [false, 59],
    [true, 119],
  ])('second generation, two-way %s: 6 bursts, %i more, then every 120 s', (twoWay, count) => {
    for (const seed of SEEDS) {
      const periods = periodsOf(activated({ seed, generation: 2, twoWay }).next(6 + count + 50));
      for (const period of periods.slice(0, 5)) expectWithin(period, 4.8, 5);
      expectRandomStage(periods.slice(5, 5 + count), 25, 35, 2.5);
      expectRandomStage(periods.slice(5 + count), 115, 125, 2.5);
    }
  });
});

describe('messages', () => {
  test('the 3LD comes where C/S T.001 2.2.1 puts it', () => {
    const carriers = activated({ sends3ld: true })
      .next(95)
      .flatMap((burst, index) =>
        messageOf(burst).fields.some(({ id }) => id === 'rotatingOperator') ? [index + 1] : [],
      );
    expect(carriers).toEqual([2, 6, 10, 14, 18, 22, 26, 33, 40, 62, 93]);
  });

  test.each([
    [{}, [0, 0, 0]],
    [{ type: 'ELT(DT)' }, [1, 1, 1]],
    [{ rls: true }, [2, 0, 2]],
    [{ twoWay: true }, [4, 0, 4]],
  ] as const)('a second-generation beacon %j rotates the fields %j', (kind, fields) => {
    const bursts = activated({ generation: 2, ...kind }).next(3);
    expect(
      bursts.map((burst) => messageOf(burst).fields.find(({ id }) => id === 'rotatingField')!.value),
    ).toEqual(fields);
  });

  test.each<SimulatorOptions>([
    {},
    { standard: 'gb14391' },
    { standard: 'itu633' },
    { rls: true },
    { sends3ld: true },
    { generation: 2 },
  ])('%j is coded as a test, and breaks no rule', (options) => {
    for (const burst of rig(options).next(2))
      expect(messageOf(burst)).toMatchObject({ testProtocol: true, findings: [] });
  });
});

describe('what it responds to', () => {
  test('it follows the chamber with a lag of 8 minutes, and its frequency with it', () => {
    const { world, next } = rig();
    const [warm] = next();
    world.climate.jumpTo(-8);
    world.advance(world.nowS + 480);
    expect(world.climate.beaconC).toBeCloseTo(-8 + 30 / Math.E, 6);
    world.advance(world.nowS + 7200);
    const [cold] = next();
    expect(((cold.values.frequency - warm.values.frequency) / 406.031e6) * 1e9).toBeCloseTo(-30, -0.5);
    expect(cold.values.power).toBeGreaterThan(warm.values.power + 0.1);
  });

  test('nothing gets past an open load, and a 3:1 load takes three quarters', () => {
    const { world, next } = rig();
    const [matched] = next();
    world.perform({ type: 'connect-load', load: 'open' });
    expect(next()).toEqual([]);
    world.perform({ type: 'connect-load', load: 'vswr-3' });
    expect(next()[0].values.power - matched.values.power).toBeCloseTo(10 * Math.log10(0.75), 1);
  });

  test('a battery runs out, and the laboratory’s power does not', () => {
    const { world, bursts } = rig({ faults: ['lifetime=20'] });
    const hoursOn = () => {
      const fromS = world.nowS;
      world.perform({ type: 'activate' });
      world.advance(fromS + 22 * 3600);
      return (bursts.at(-1)!.emission.startS - fromS) / 3600;
    };
    world.perform({ type: 'fresh-battery' });
    expect(hoursOn()).toBeCloseTo(20, 1);
    expect(hoursOn()).toBeCloseTo(22, 1);
  });

  test('a beacon on the bench’s supply transmits only while that is on', async () => {
    const { next, talkTo } = rig({ beacon: { supply: { volts: 9, amps: 1 } } });
    expect(next()).toEqual([]);
    await talkTo('supply').set('VOLT 9,(@2)', 'OUTP ON,(@2)');
    expect(next()).toHaveLength(1);
  });

  test('a fault with a condition shows in that condition alone', () => {
    const { world, next } = rig({ faults: ['bitRate@minimum=390'] });
    expect(next()[0].values.bitRate).toBeCloseTo(400, 0);
    world.perform({ type: 'set-chamber', celsius: -20, rateCPerHour: null });
    world.advance(world.nowS + 7200);
    expect(next()[0].values.bitRate).toBe(390);
  });
});

describe('refusals', () => {
  test.each<[SimulatorOptions, RegExp]>([
    [{ faults: ['powr'] }, /no fault "powr".*power, powerRiseTime/],
    [{ faults: ['power@constructor'] }, /no known condition.*minimum/],
    [{ faults: ['power=loud'] }, /plain number.*power=34.7/],
    [{ faults: ['power='] }, /plain number/],
    [{ faults: ['bitRate=0'] }, /plain number/],
    [{ faults: ['cancellationPeriod=-1'] }, /plain number/],
    [{ faults: ['scheduleInitialPeriod=0'] }, /plain number/],
    [{ faults: ['evm'] }, /Simulate a second-generation beacon/],
    [{ faults: ['analyzer:smoke'] }, /KIND from: overload/],
    [{ faults: ['supply:overload'] }, /Use one of: timeout/],
    [{ faults: ['powerSensor:timeout'] }, /has no powerSensor/],
    [{ instruments: { counter: '5334B' } }, /53230A, CNT-90/],
    [{ generation: 2, standard: 't001' }, /t001 does not cover generation 2/],
    [{ type: 'ELT(DT)', rls: true }, /no return link/],
  ])('%j', (options, message) => {
    expect(() => rig(options)).toThrow(InputError);
    expect(() => rig(options)).toThrow(message);
  });

  test('a fault that only an ELT(DT) can have makes the beacon one', () => {
    expect(rig({ faults: ['schedule3ldDelay'] }).world.beacon.profile).toMatchObject({
      type: 'ELT(DT)',
      sends3ld: true,
    });
    expect(FAULTS).toContain('schedule3ldDelay');
  });
});

test('cancellation messages stay identical though the first fix comes among them', () => {
  const bench = activated({ generation: 2 });
  bench.next(3);
  bench.world.perform({ type: 'cancel' });
  expect(new Set(bench.next(10).map(({ bits }) => bits)).size).toBe(1);
});
