import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { systemClock } from '../../instruments/clock.js';
import { serveScript } from '../../instruments/drivers/testing/scripted.js';
import type { Operator } from '../../instruments/operator.js';
import { scratch } from '../../tests/support/cli.js';
import { DEFAULT_METHOD } from '../measure/measurement.js';
import { openBench } from './open.js';
import { benchOf } from './testing/files.js';
import { simulatedBench } from './testing/simulated.js';

describe('opening', () => {
  const open = async (settings: string, others = {}) => {
    const { resource, sent } = await serveScript({});
    const config = benchOf(
      `pathLoss: 40\ninstruments:\n  analyzer: { resource: "${resource}", ${settings} }`,
      others,
    );
    const options = { beacon: null, method: DEFAULT_METHOD, clock: systemClock, operator: {} as Operator };
    return { error: await openBench(config, options).catch((thrown) => thrown), sent };
  };

  test('refuses a level that could harm an input, before it sends anything', async () => {
    const { error, sent } = await open('pathLoss: 6 dB, maxInput: 1 W');
    expect(error).toMatchObject({ exitStatus: 3, message: expect.stringMatching(/33.0 dBm.*Add 3 dB/) });
    expect(sent).toEqual([]);
  });

  test.each([
    ['export default {', /cannot be loaded/],
    ["export default { role: 'counter' };", /must default-export.*'analyzer'/],
  ])('refuses the driver file %j as bad input', async (source, message) => {
    const { error } = await open('driver: ours.mjs', { 'ours.mjs': source });
    expect(error).toMatchObject({ exitStatus: 2, message: expect.stringMatching(message) });
  });
});

describe('listening', () => {
  test('keeps up with 5 s periods without a break, and owns up to a pause', async () => {
    const { bench, next, remote, truth } = await simulatedBench({ type: 'ELT(DT)', active: false });
    const first = await next({ trigger: () => remote.operator.perform({ type: 'activate' }) });
    const second = await next();
    expect(truth).toHaveLength(2);
    expect(first.watchedSinceS).toBeLessThan(first.truth.timeS);
    expect(second.watchedSinceS).toBe(first.watchedSinceS);
    await bench.clock.sleep(6);
    expect((await next()).watchedSinceS).toBeGreaterThan(truth[2].timeS);
  });

  test('gives null after the whole time of silence, and can listen again', async () => {
    const { bench, listen, remote } = await simulatedBench({ active: false });
    const fromS = bench.clock.nowS();
    expect(await listen({ timeoutS: 100 })).toBeNull();
    expect(bench.clock.nowS() - fromS).toBeGreaterThanOrEqual(100);
    const captures: unknown[] = [];
    const trigger = () => remote.operator.perform({ type: 'self-test' });
    const acquisition = await listen({ trigger, onCapture: (capture) => captures.push(capture) });
    expect(acquisition!.burst.selfTest).toBe(true);
    expect(captures[0]).toBe(acquisition!.capture);
  });

  test('stops on a signal while the operator has not answered, and can listen again', async () => {
    const { listen } = await simulatedBench();
    const stop = new AbortController();
    const trigger = () => new Promise<void>(() => stop.abort(new Error('Ctrl-C')));
    await expect(listen({ trigger, signal: stop.signal })).rejects.toThrow('Ctrl-C');
    expect(await listen()).not.toBeNull();
  });

  test.each([
    ['N9020A', 44, true],
    ['DSA815', 46, true],
    ['FSV', 300, false],
  ] as const)('the %s times a carrier of %d s', async (analyzer, durationS, ended) => {
    const faults = [`continuousTransmission@ambient=${durationS}`];
    const { bench, remote } = await simulatedBench({ active: false, faults, instruments: { analyzer } });
    const trigger = () => remote.operator.perform({ type: 'force-transmission' });
    const timed = (await bench.timeTransmission({ timeoutS: 60, maxS: 60, trigger }))!;
    expect(timed.ended).toBe(ended);
    if (ended) expect(Math.abs(timed.durationS - durationS)).toBeLessThan(3 * timed.uncertaintyS);
    else expect(timed.durationS).toBeGreaterThan(60);
  });
});

describe('supply and chamber', () => {
  test.each(['F4T', 'P300', null] as const)(
    'chamber %s ramps at its rate, and is left at room temperature',
    async (chamber) => {
      const { bench } = await simulatedBench({ active: false, instruments: { chamber } });
      const wait = async (minutes: number) => {
        for (let i = 0; i < minutes; i += 2) await bench.clock.sleep(120).then(() => bench.chamber.readC());
      };
      const fromC = await bench.chamber.readC();
      await bench.chamber.setTo(55, 5);
      await wait(120);
      expect(Math.abs((await bench.chamber.readC()) - (fromC + 10))).toBeLessThan(1);
      await bench.makeSafe();
      await wait(240);
      expect(Math.abs((await bench.chamber.readC()) - 23)).toBeLessThan(3);
      expect(bench.chamber.manual).toBe(chamber === null);
    },
  );

  const powered = async (amps = 1) => {
    const started = await simulatedBench({ active: false, beacon: { supply: { volts: 9, amps: 1 } } });
    await started.bench.supply.set(9, amps, true);
    await started.remote.operator.perform({ type: 'activate' });
    return started;
  };

  test('makeSafe switches the supply off over a link that has dropped', async () => {
    const { bench, listen, remote } = await powered();
    expect(await listen()).not.toBeNull();
    await remote.injectFault('supply', 'dropped-link');
    await bench.makeSafe();
    expect(await listen()).toBeNull();
  });

  test.each([
    [0.5, 'spoils', expect.stringMatching(/limited the current/)],
    [1, 'allows', null],
  ])('a limit of %d A %s a burst that draws 8 W', async (amps, _, benchFault) => {
    const { next } = await powered(amps);
    expect((await next()).benchFault).toEqual(benchFault);
  });

  test('a supply that does not answer costs no burst', async () => {
    const { next, remote } = await powered();
    await remote.injectFault('supply', 'dropped-link');
    expect(await next()).toMatchObject({
      benchFault: null,
      notes: [expect.stringMatching(/was not checked/)],
    });
  });

  test("a supply that restarts is not the beacon's silence", async () => {
    const { listen, remote } = await powered();
    await remote.injectFault('supply', 'reboot');
    await expect(listen()).rejects.toThrow(/supply has switched its output off/);
  });

  test("a lab's own driver takes the place of the built-in one", async () => {
    const driver = join(scratch(), 'chamber.mjs');
    const open = "(scpi) => ({ readC: async () => 100 + (await scpi.number(':SOURCE:CLOOP1:PVALUE?')) })";
    writeFileSync(
      driver,
      `export default { name: 'Ours', role: 'chamber', matches: () => true, open: ${open} };`,
    );
    const { bench } = await simulatedBench({}, (config) => (config.instruments.chamber!.driver = driver));
    expect(await bench.chamber.readC()).toBeGreaterThan(110);
  });
});
