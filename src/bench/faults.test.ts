import { describe, expect, test } from 'vitest';
import { openResource } from '../../instruments/visa/index.js';
import { BenchError } from '../errors.js';
import type { BenchConfig } from './config.js';
import { simulatedBench } from './testing/simulated.js';

/** For the role that is to fall silent; the others keep their time, however busy the machine is. */
const impatient = (role: 'analyzer' | 'counter' | 'supply', kind: string) => (config: BenchConfig) => {
  if (kind === 'timeout') config.instruments[role]!.timeoutS = 1;
};

describe('a passing fault', () => {
  test.each([
    ['analyzer', 'overload', /overloaded/],
    ['analyzer', 'lost-reference', /not locked/],
    ['analyzer', 'no-reading', /no reading/],
    ['analyzer', 'timeout', /analyzer/],
    ['analyzer', 'dropped-link', /analyzer/],
    ['analyzer', 'reboot', /analyzer/],
    ['counter', 'lost-reference', /counter is not locked/],
    ['counter', 'timeout', /counter/],
    ['counter', 'dropped-link', /counter/],
    ['counter', 'reboot', /counter/],
  ] as const)('%s %s: a gap, then a true burst', async (role, kind, reason) => {
    const { next, gaps, truth } = await simulatedBench(
      { faults: [`${role}:${kind}@1`] },
      impatient(role, kind),
    );
    const told: string[] = [];
    const burst = await next({ onFault: (fault) => told.push(fault) });
    expect(gaps[0]).toMatch(reason);
    expect(told).toEqual(gaps);
    expect(burst).toMatchObject({ benchFault: null, bits: burst.truth.bits });
    expect(burst.values.power).toBeCloseTo(burst.truth.values.power!, 0.3);
    expect(burst.values.frequency).toBeCloseTo(burst.truth.values.frequency!, 0);
    // The burst that the fault struck lies before the stretch that the bench vouches for.
    expect(burst.watchedSinceS).toBeGreaterThan(truth[0].timeS - 0.1);
  });

  test('a counter without a reading leaves the burst unchecked, and says so', async () => {
    const { next } = await simulatedBench({ faults: ['counter:no-reading@1'] });
    expect(await next()).toMatchObject({
      benchFault: null,
      notes: [expect.stringMatching(/gave no reading/)],
    });
    expect((await next()).crossChecks).toHaveLength(1);
  });

  test.each(['counter', 'powerSensor'])(
    "a %s that disagrees makes the burst the bench's fault",
    async (role) => {
      const { next } = await simulatedBench({
        faults: [`${role}:disagreement@1`],
        instruments: { powerSensor: 'NRP18SN' },
      });
      expect((await next()).benchFault).toMatch(/disagree/);
      expect((await next()).benchFault).toBeNull();
    },
  );

  test("an analyzer that someone made deaf is not the beacon's silence", async () => {
    const { next, gaps, resources } = await simulatedBench({ instruments: { counter: null } });
    const panel = await openResource(resources.analyzer);
    await panel.query('TRIG:VID:LEV 20;*OPC?');
    await panel.close();
    expect((await next()).benchFault).toBeNull();
    expect(gaps).toEqual([expect.stringMatching(/TRIG:VID:LEV is 20/)]);
  });

  test('a counter alone does not trust a gate that opens as it is armed', async () => {
    const { bench, next, gaps, remote } = await simulatedBench({
      type: 'ELT(DT)',
      active: false,
      instruments: { analyzer: null },
    });
    // Its first periods are all alike.
    await next({ trigger: () => remote.operator.perform({ type: 'activate' }) });
    const [first, second] = [(await next()).truth.timeS, (await next()).truth.timeS];
    await bench.clock.sleep(second + (second - first) - 0.05 - bench.clock.nowS());
    expect(gaps).toEqual([]);
    const burst = await next();
    expect(gaps).toEqual([expect.stringMatching(/armed as a burst came/)]);
    expect(burst.values.frequency).toBeCloseTo(burst.truth.values.frequency!, 0);
  });

  test('an analyzer without status registers is caught restarting', async () => {
    const { next, gaps } = await simulatedBench({
      faults: ['analyzer:reboot@1'],
      instruments: { analyzer: 'SSA3032X' },
    });
    const burst = await next();
    expect(gaps).toHaveLength(1);
    expect(burst.values.power).toBeCloseTo(burst.truth.values.power!, 0.3);
  });
});

describe('a lasting fault ends in a BenchError with the cause', () => {
  test.each([
    ['analyzer:overload@1+', /overloaded.*gave up/],
    ['counter:lost-reference@1+', /no external reference/],
    ['analyzer:no-reading@1+', /analyzer.*no reading.*gave up/],
    ['counter:no-reading@1+', /counter gives no reading.*3 bursts/],
    ['counter:disagreement@1+', /disagree.*3 bursts/],
  ])('%s', async (fault, message) => {
    const { listen } = await simulatedBench({ faults: [fault] });
    const error = await listen()
      .then(() => listen())
      .then(() => listen())
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(BenchError);
    expect(error.message).toMatch(message);
  });
});

describe('a burst that was asked for', () => {
  const selfTest = async (faults: string[]) => {
    const { listen, remote } = await simulatedBench({ active: false, faults });
    return listen({ timeoutS: 30, trigger: () => remote.operator.perform({ type: 'self-test' }) });
  };

  test('comes back at once if the bench spoiled it', async () => {
    expect((await selfTest(['analyzer:overload@1']))!.burst.benchFault).toMatch(/overloaded/);
  });

  test('is not called missing if the bench was deaf', async () => {
    await expect(selfTest(['analyzer:no-reading@1'])).rejects.toThrow(/may have missed the burst/);
  });
});

test('an instrument that never answers again ends the wait', async () => {
  const { listen } = await simulatedBench(
    { faults: ['counter:timeout@1+'] },
    impatient('counter', 'timeout'),
  );
  await expect(listen({ trigger: () => Promise.resolve() })).rejects.toThrow(
    /counter.*gave up after 4 tries/,
  );
});

describe("a faulty beacon is never the bench's fault", () => {
  test.each([
    'carrierDuration@ambient=0.09',
    'bitRate@ambient=380',
    'phasePositive@ambient=0.7',
    'modulationSense',
    'shortTermStability@ambient=200',
    'powerRiseTime@ambient=0.02',
    'burstDuration@ambient=0.9',
    'nominalFrequency@ambient=406036000',
    'preBurstPower@ambient=10',
  ])('%s', async (fault) => {
    const { next, gaps } = await simulatedBench({ faults: [fault], instruments: { powerSensor: 'NRP18SN' } });
    expect((await next()).benchFault).toBeNull();
    expect(gaps).toEqual([]);
  });

  test.each([
    ['weak', 5, 'N9020A', /did not trigger/],
    ['strong', 52, 'FSV', /overloaded/],
    ['strong', 52, 'DSA815', /overloaded/],
  ] as const)(
    'far too %s, at %d dBm on the %s: the bench finds its level',
    async (_, powerDbm, analyzer, reason) => {
      const { next, gaps } = await simulatedBench({
        faults: [`power@ambient=${powerDbm}`],
        instruments: { analyzer },
      });
      const burst = await next();
      expect(gaps[0]).toMatch(reason);
      expect(burst.values.power).toBeCloseTo(powerDbm, 0.3);
      expect(burst.notes.join()).toMatch(/check the path loss/);
    },
  );
});
