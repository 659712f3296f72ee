import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { decodeBits } from '../../src/coding/index.js';
import { BenchError, InputError } from '../../src/errors.js';
import { openResource } from '../visa/index.js';
import { type SimulatorOptions, startSimulator, type TrueBurst } from './index.js';
import { connectSimulator } from './remote.js';

const START_S = 1_800_000_000;

async function started(options: SimulatorOptions = {}) {
  const truth: TrueBurst[] = [];
  const simulator = await startSimulator({
    startS: START_S,
    active: true,
    ...options,
    onBurst: (burst) => truth.push(burst),
  });
  const counter = await openResource(simulator.resources.counter!);
  await counter.write('SYST:TIM 60;:CONF:FREQ:BURS (@3);:FREQ:BURS:GATE:AUTO OFF;DEL 0.013;TIME 0.1');
  onTestFinished(async () => {
    await counter.close();
    await simulator.close();
  });
  return { simulator, counter, truth };
}

async function controlled(options: SimulatorOptions = {}) {
  const bench = await started(options);
  const remote = await connectSimulator(bench.simulator.resources.control);
  onTestFinished(() => remote.close());
  return { ...bench, remote, clock: remote.clock };
}

test('time moves only when asked, and idling stops where a measurement ends', async () => {
  const { clock, counter, truth } = await controlled();
  await delay(20);
  expect(clock.nowS()).toBe(START_S);
  await clock.idle(START_S + 100);
  expect(clock.nowS()).toBeCloseTo(START_S + 100, 5);
  await counter.write('INIT');
  await clock.idle(Infinity);
  // The threshold lies 1 ms before the burst's start.
  const latencyS = clock.nowS() - (truth.at(-1)!.timeS - 0.000975 + 0.113);
  expect(latencyS).toBeGreaterThan(0);
  expect(latencyS).toBeLessThan(0.005);
});

test.each(['socket', 'vxi11', 'hislip'] as const)(
  'over %s, the clock is right as soon as a blocking query returns',
  async (transport) => {
    const { clock, counter, truth } = await controlled({ transport });
    for (let burst = 0; burst < 5; burst++) {
      await counter.query('READ?');
      expect(clock.nowS() - truth[burst].timeS).toBeCloseTo(0.112, 3);
    }
  },
);

test('the same seed repeats a run exactly, and another does not', async () => {
  async function run(seed: number) {
    const { clock, counter } = await controlled({ seed });
    await counter.write('INIT');
    await clock.idle(Infinity);
    return [clock.nowS(), await counter.query('FETC?'), await counter.query('READ?')];
  }
  expect(await run(7)).toEqual(await run(7));
  expect(await run(8)).not.toEqual(await run(7));
});

test('real time follows the wall clock until a client takes over', async () => {
  const { simulator } = await started({ time: 'real' });
  await delay(50);
  const remote = await connectSimulator(simulator.resources.control);
  const takenS = remote.clock.nowS();
  expect(takenS).toBeGreaterThan(START_S + 0.04);
  await delay(20);
  await remote.operator.readChamberC();
  expect(remote.clock.nowS()).toBe(takenS);
  await remote.close();
});

test('the next unit has its own message and faults, or is dead', async () => {
  const { remote, clock, truth } = await controlled({ active: false });
  async function selfTest(unit: Parameters<typeof remote.nextUnit>[0]) {
    await remote.nextUnit(unit);
    await remote.operator.perform({ type: 'self-test' });
    await clock.sleep(100);
    return truth.splice(0);
  }
  const [burst, ...more] = await selfTest({ message: { testData: '0xABCDEF' }, faults: ['bitRate=410'] });
  expect([burst.values.bitRate, more]).toEqual([410, []]);
  expect(decodeBits(burst.bits!, { generation: 1 })).toMatchObject({
    selfTest: true,
    hex: expect.stringContaining('ABCDEF'),
  });
  expect(await selfTest({ silent: true })).toEqual([]);
  await expect(remote.nextUnit({ message: { mmsi: 1 } })).rejects.toThrow(InputError);
});

test('a reboot cuts the link and loses the settings', async () => {
  const { remote, counter } = await controlled();
  expect(await counter.query('*CLS;:CONF?')).toContain('BURS');
  await remote.injectFault('counter', 'reboot');
  await counter.query('*IDN?').catch(() => {});
  expect(await counter.query('*ESR?;:CONF?')).toBe('128;"FREQ (@1)"');
});

test('the control port names what is wrong with a line, and goes on', async () => {
  const { simulator } = await started();
  const socket = connect(Number(simulator.resources.control.split('::')[2]), '127.0.0.1');
  async function ask(line: string) {
    socket.write(`${line}\n`);
    return JSON.parse(String(await once(socket, 'data')));
  }
  expect((await ask('*IDN?')).error).toMatch(/one JSON object a line/);
  expect((await ask('{"call":"perform","action":{"type":"connect-load","load":"wet"}}')).error).toMatch(
    /vswr-3/,
  );
  expect((await ask('{"call":"read-chamber"}')).celsius).toBeCloseTo(22, 1);
  socket.destroy();
});

test('a simulator that is gone is a bench error, and a wrong resource an input error', async () => {
  const { simulator, clock } = await controlled();
  await simulator.close();
  await expect(clock.sleep(1)).rejects.toThrow(BenchError);
  await expect(clock.sleep(1)).rejects.toThrow(/No simulator answers/);
  await expect(connectSimulator('GPIB0::7::INSTR')).rejects.toThrow(InputError);
});

test('an aborted signal stops a sleep', async () => {
  const { clock } = await controlled();
  await expect(clock.sleep(60, AbortSignal.abort())).rejects.toThrow(/abort/);
  expect(clock.nowS()).toBe(START_S);
});
