import { expect, onTestFinished, test } from 'vitest';
import type { SimulatorOptions } from '../../instruments/simulator/index.js';
import { connectSimulator } from '../../instruments/simulator/remote.js';
import { openBench } from '../bench/open.js';
import { startRack } from '../bench/testing/simulated.js';
import { defaultJudging } from '../plans/judging.js';
import { type Fixture, type TestSettings, Tester } from './tester.js';
import { criteriaOf } from './unit.js';
import type { OrderLine } from './work-order.js';

async function start(settings: Partial<TestSettings> = {}, options: SimulatorOptions = {}) {
  const rack = await startRack({ active: false, ...options });
  const remote = await connectSimulator(rack.resources.control);
  const judging = defaultJudging('t001');
  const fixture: Fixture = {
    open: () =>
      openBench(
        { ...rack.config, shielded: false },
        { beacon: rack.beacon, method: judging.method, ...remote },
      ),
    connect: () => remote.clock.sleep(20),
    pressSelfTest: () => remote.operator.perform({ type: 'self-test' }),
  };
  const defaults = {
    station: 's',
    lot: null,
    model: rack.beacon,
    plan: 'production',
    judging,
    bursts: 1,
    timeoutS: 30,
  };
  const tester = new Tester(await fixture.open(), fixture, { ...defaults, ...settings });
  onTestFinished(async () => {
    await tester.close();
    await remote.close();
    await rack.close();
  });
  const [prompts, alarms, cancel] = [[] as number[], [] as string[], new AbortController()];
  const watcher = {
    listening: (burst: number) => prompts.push(burst),
    captured() {},
    alarm: (text: string) => alarms.push(text),
  };
  const run = async (line: Partial<OrderLine> = {}) => {
    const unit = await tester.test(
      { serial: 'A', lot: null, hexId: null, coding: {}, ...line },
      watcher,
      cancel.signal,
    );
    const failed = unit?.record.results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);
    return unit && { ...unit, verdict: unit.record.verdict, cause: unit.stop?.cause, failed };
  };
  return { rack, remote, fixture, prompts, alarms, cancel, run };
}

test("judges as many bursts as it is told, against the maker's limits and the order's coding", async () => {
  const judging = { ...defaultJudging('t001'), limits: { power: { min: 36 } } };
  const { run, prompts, remote } = await start({ bursts: 2, judging });
  expect(await run({ coding: { countryCode: '227' } })).toMatchObject({
    verdict: 'pass',
    record: { bursts: [{}, {}] },
  });
  expect(prompts).toEqual([1, 2]);
  for (const power of [35.6, 34]) {
    await remote.nextUnit({ faults: [`power=${power}`] });
    const unit = (await run({ coding: { countryCode: '366' } }))!;
    expect(unit).toMatchObject({ failed: ['power', 'declaredCoding'], plots: [{ title: 'Power envelope' }] });
    // Whichever limit it broke, it counts in the same statistics.
    expect(criteriaOf(unit.record).power.limit).toEqual({ min: 36, max: 39 });
  }
});

test('a unit that sends fewer bursts than it must does not pass', async () => {
  const { run, fixture, prompts } = await start({ bursts: 2 });
  const { pressSelfTest } = fixture;
  fixture.pressSelfTest = async () => (prompts.length === 1 ? pressSelfTest() : undefined);
  expect(await run()).toMatchObject({
    verdict: 'incomplete',
    stop: { reason: expect.stringContaining('Burst 2 of 2') },
  });
});

test('cancelling keeps a failing burst, and stores nothing if there was none', async () => {
  const { run, fixture, prompts, cancel } = await start({ bursts: 2 }, { faults: ['power'] });
  const { pressSelfTest } = fixture;
  fixture.pressSelfTest = async () => (prompts.length === 1 ? pressSelfTest() : cancel.abort());
  expect(await run()).toMatchObject({ verdict: 'fail', cause: 'cancelled' });
  expect(await run()).toBeNull();
});

test.each([0.05, 0.2, 5])('a burst that began %f s before the scan is not credited to it', async (earlyS) => {
  const { run, fixture, remote, rack } = await start();
  const { pressSelfTest } = fixture;
  fixture.connect = async () => {
    await pressSelfTest();
    while (rack.truth.length === 0) await remote.clock.sleep(0.02);
    await remote.clock.sleep(rack.truth[0].timeS + earlyS - remote.clock.nowS());
  };
  fixture.pressSelfTest = async () => {};
  expect(await run()).toMatchObject({ verdict: 'incomplete', record: { bursts: [] } });
});

test('a lost reference is no failure of the unit, and the next unit finds the bench mended', async () => {
  const { run, remote } = await start({}, { faults: ['power'] });
  await remote.injectFault('analyzer', 'lost-reference', { atBurst: 1 });
  expect(await run()).toMatchObject({ verdict: 'incomplete', cause: 'bench-fault' });
  await remote.injectFault('analyzer', 'reboot', { atBurst: 1 });
  expect(await run()).toMatchObject({ verdict: 'incomplete', cause: 'bench-fault' });
  await remote.nextUnit();
  expect((await run())?.verdict).toBe('pass');
});

test('powers a unit that runs from the supply', async () => {
  const { run } = await start({}, { beacon: { supply: { volts: 9, amps: 0.9 } } });
  expect(await run()).toMatchObject({ stop: null, verdict: 'pass' });
});

test('warns of an operational message with the normal frame sync, and of no other', async () => {
  const { run, remote, fixture, alarms } = await start({ timeoutS: 120 });
  await remote.nextUnit({
    message: { protocol: 'standard-epirb-serial', countryCode: 227, tac: 123, serialNumber: 1, homing: true },
  });
  expect([(await run())?.verdict, alarms]).toEqual(['pass', []]);
  fixture.pressSelfTest = () => remote.operator.perform({ type: 'activate' });
  const unit = (await run())!;
  expect(unit.failed).toContain('frameSync');
  expect(alarms).toEqual([
    expect.stringContaining('1C6C3D8002FFBFF is sending an operational distress message'),
  ]);
  expect(unit.record.warnings).toContain(alarms[0]);
});
