import { describe, expect, test } from 'vitest';
import { rig } from '../testing/rig.js';

const PATH_DB = 40;
/** The analyzer's and the path's specifications. */
const LEVEL_TOLERANCE_DB = 0.25;
const TUNE = ['INIT:CONT OFF', 'FREQ:CENT 406.05 MHz'];
const X_SERIES_IQ = [
  ...['INST BASIC', 'CONF:WAV', ...TUNE, 'WAV:SRAT 200e3', 'WAV:SWE:TIME 50 ms', 'FORM REAL,32'],
  ...['TRIG:WAV:SOUR RFB', 'TRIG:RFB:LEV:ABS -12.6', 'TRIG:RFB:DEL -10 ms', 'TRIG:RFB:DEL:STAT ON'],
];
const ROHDE_IQ = [
  ...["INST:CRE:NEW IQ,'IQ Analyzer'", ...TUNE, 'TRAC:IQ:SRAT 200e3', 'SWE:TIME 50 ms', 'FORM REAL,32'],
  ...['TRIG:SOUR IFP', 'TRIG:LEV:IFP -12.6', 'TRIG:HOLD -10 ms'],
];
const BURST_GATE = ['SYST:TIM 60', 'CONF:FREQ:BURS (@3)', 'FREQ:BURS:GATE:AUTO OFF;DEL 0.013;TIME 0.1'];

const square = (samples: Float32Array, index: number) =>
  samples[2 * index] ** 2 + samples[2 * index + 1] ** 2;
const expectLevel = (dbm: number, beaconDbm: number) =>
  expect(Math.abs(dbm + PATH_DB - beaconDbm)).toBeLessThan(LEVEL_TOLERANCE_DB);

describe('I/Q', () => {
  test('Keysight sends peak volts, big-endian unless swapped, from before the trigger', async () => {
    const { talkTo, bursts } = rig();
    const { set, reals, ask } = talkTo('analyzer');
    await set(...X_SERIES_IQ, 'INIT:WAV');
    expect(await ask('*OPC?')).toBe('1');
    const samples = await reals('FETC:WAV0?', 'BE');
    expectLevel(10 * Math.log10(10 * square(samples, 5000)), bursts[0].values.power);
    // The trigger level lies 10 dB under the burst.
    expect(square(samples, 2000) / square(samples, 5000)).toBeCloseTo(0.1, 1);
    await set('FORM:BORD SWAP');
    expect(await reals('FETC:WAV0?', 'LE')).toEqual(samples);
    const [intervalS, , , count] = await reals('FETC:WAV1?', 'LE');
    expect([intervalS, count]).toEqual([Math.fround(5e-6), samples.length / 2]);
  });

  test('R&S sends RMS volts, little-endian, in the order that is set', async () => {
    const { talkTo, bursts } = rig({ instruments: { analyzer: 'FSW' } });
    const { set, reals } = talkTo('analyzer');
    await set(...ROHDE_IQ, 'INIT;*WAI');
    const blocks = await reals('TRAC:IQ:DATA:MEM?', 'LE');
    await set('TRAC:IQ:DATA:FORM IQP');
    const pair = await reals('TRAC:IQ:DATA:MEM? 5000,1', 'LE');
    expect([...pair]).toEqual([blocks[5000], blocks[10_000 + 5000]]);
    expectLevel(10 * Math.log10(20 * square(pair, 0)), bursts[0].values.power);
    await reals('TRAC:IQ:DATA?', 'LE');
    expect(bursts).toHaveLength(2);
  });

  test.each([
    ['N9020A', [...X_SERIES_IQ, 'POW:ATT 0'], 'STAT:QUES:INT', '16'],
    ['FSV', [...ROHDE_IQ, 'DISP:TRAC:Y:RLEV -10', 'INP:ATT 20'], 'STAT:QUES:POW', '4'],
  ])('%s latches an overload until it is read', async (analyzer, setup, register, bits) => {
    const { set, ask } = rig({ instruments: { analyzer } }).talkTo('analyzer');
    await set(...setup, 'INIT;*WAI');
    expect(await ask(`${register}:COND?;EVEN?;EVEN?`)).toBe(`0;${bits};0`);
  });

  test('a trigger that never fires leaves *OPC? unanswered', async () => {
    const { set, ask } = rig().talkTo('analyzer');
    await set(...X_SERIES_IQ, 'TRIG:RFB:LEV:ABS 10', 'INIT');
    expect(await ask('*OPC?')).toBeNull();
    expect(await ask('ABOR;*OPC?')).toBe('1');
  });
});

describe('traces', () => {
  const HOLD = ['INIT:CONT OFF', 'FREQ:CENT 406.031 MHz', 'FREQ:SPAN 6 kHz', 'BAND 100'];

  test('a swept max hold fills only where the sweep met a burst', async () => {
    const { talkTo } = rig({ instruments: { analyzer: 'DSA815' } });
    const { set, ask } = talkTo('analyzer');
    await set(...HOLD, 'SWE:TIME 3', 'TRAC1:MODE MAXH', 'TRIG:SOUR EXT', 'INIT;*WAI');
    const trace = (await ask('TRAC:DATA? TRACE1'))!;
    expect(trace).toMatch(/^#9\d{9} -\d\.\d{6}e\+\d, /);
    const levels = trace.slice(11).split(',').map(Number);
    expect(levels).toHaveLength(601);
    // 200 points a second: the modulation lasts from 0.16 s to 0.52 s.
    expect(Math.min(...levels.slice(36, 100))).toBeGreaterThan(-80);
    expect(Math.max(...levels.slice(110))).toBeLessThan(-95);
  });

  test('an FFT sweep shows the whole span from one burst, as pairs of frequency and level', async () => {
    const { talkTo, bursts } = rig();
    const { set, numbers } = talkTo('analyzer');
    await set(...HOLD, 'SWE:TIME 0.6', 'TRAC1:TYPE MAXH', 'AVER:COUN 1', 'TRIG:SOUR EXT1', 'INIT');
    const pairs = await numbers('FETC:SAN1?');
    const levels = pairs.filter((_, index) => index % 2 === 1);
    const peak = levels.indexOf(Math.max(...levels));
    expectLevel(levels[peak], bursts[0].values.power);
    expect(Math.abs(pairs[2 * peak] - bursts[0].values.frequency)).toBeLessThan(25);
    expect(Math.min(...levels)).toBeGreaterThan(-60);
  });

  test('a continuous max hold gathers bursts while time passes', async () => {
    const { talkTo, world, bursts } = rig({ instruments: { analyzer: 'SSA3032X' } });
    const { set, ask } = talkTo('analyzer');
    await set('FREQ:CENT 406.031 MHz', 'FREQ:SPAN 1 MHz', 'BWID 30 kHz', 'SWE:TIME 50 ms', 'TRAC1:MODE MAXH');
    world.advance(7200);
    const trace = (await ask('TRAC:DATA? 1'))!;
    expect(trace).toMatch(/^(-?\d\.\d{6}e[+-]\d,){751}$/);
    expectLevel(Number(trace.split(',')[375]), bursts[0].values.power);
  });

  test('zero span shows the burst against time', async () => {
    const { talkTo, bursts } = rig({ instruments: { analyzer: 'FPL' } });
    const { set, numbers } = talkTo('analyzer');
    await set(
      ...TUNE,
      'FREQ:SPAN 0',
      'BAND 1 MHz',
      'SWE:TIME 1',
      'TRIG:SOUR EXT',
      'TRIG:HOLD -0.1',
      'INIT;*WAI',
    );
    const levels = await numbers('TRAC? TRACE1');
    expectLevel(levels[300], bursts[0].values.power);
    expect([levels.findIndex((dbm) => dbm > -6), levels.findLastIndex((dbm) => dbm > -6)]).toEqual([
      100, 621,
    ]);
  });
});

describe('counters', () => {
  test('the 53230A reads gate S1 in 15 digits, to the accuracy of its reference', async () => {
    const { talkTo, bursts } = rig();
    const { set, ask } = talkTo('counter');
    await set(...BURST_GATE);
    const reading = await ask('READ?');
    expect(reading).toMatch(/^\+4\.\d{14}E\+008$/);
    expect(Math.abs(Number(reading) - bursts[0].values.frequency)).toBeLessThan(0.45);
    await set('ROSC:SOUR INT');
    expect(Math.abs(Number(await ask('READ?')) - bursts[1].values.frequency)).toBeGreaterThan(40);
    await set('FORM REAL,64');
    expect(await ask('FETC?')).toMatch(/^#0/);
    expect(await ask('R?')).toMatch(/^#18/);
  });

  test('it times out with 9.91E37, and a gate that runs past the burst is ruined', async () => {
    const { set, number } = rig().talkTo('counter');
    await set(...BURST_GATE, 'FREQ:BURS:GATE:TIME 1');
    expect(await number('READ?')).toBeCloseTo(406.031e6 * (0.5205 - 0.0119), -6);
    await set('SYST:TIM 1');
    expect(await number('READ?')).toBe(9.91e37);
    await set('SYST:TIM 60', 'CONF:FREQ (@1)');
    expect(await number('READ?')).toBe(9.91e37);
  });

  test('the CNT-90’s time stamps give the period', async () => {
    const { talkTo, bursts } = rig({ instruments: { counter: 'CNT-90' } });
    const { set, numbers } = talkTo('counter');
    await set('CONF:FREQ (@3)', 'ACQ:APER 0.1', 'ARM:SOUR EXT4', 'FORM:TINF ON');
    const [[, firstS], [, secondS]] = [await numbers('READ?'), await numbers('READ?')];
    expect(secondS - firstS).toBeCloseTo(bursts[1].emission.startS - bursts[0].emission.startS, 6);
  });
});

test('the power sensor gives a burst’s power in watts, and its length', async () => {
  const { talkTo, bursts } = rig({ instruments: { powerSensor: 'NRP18SN' } });
  const { set, number } = talkTo('powerSensor');
  await set("SENS:FUNC 'POW:BURS:AVG'", 'TRIG:LEV 1e-4', 'STAT:OPER:MEAS:NTR 2;PTR 0', 'INIT');
  expect(await number('STAT:OPER:MEAS:EVEN?')).toBe(0);
  expectLevel(10 * Math.log10(1000 * (await number('FETC:SCAL:POW:BURS?'))), bursts[0].values.power);
  expect(await number('STAT:OPER:MEAS:EVEN?')).toBe(2);
  expect(await number('SENS:POW:BURS:LENG?')).toBeCloseTo(0.522, 3);
});

describe('chambers', () => {
  test('the F4T speaks Fahrenheit until told otherwise, and ramps', async () => {
    const { talkTo, world } = rig();
    const { set, number } = talkTo('chamber');
    expect(await number(':SOURCE:CLOOP1:PVALUE?')).toBeCloseTo(71.6, 0);
    await set(':UNIT:TEMPERATURE C', ':SOURCE:CLOOP1:RACTION SETPOINT;RSCALE HOURS;RRATE 5;SPOINT 55');
    world.advance(2 * 3600);
    expect(await number(':SOURCE:CLOOP1:PVALUE?')).toBeCloseTo(32, 1);
  });

  test('the P300 answers every command, and moves only while it runs', async () => {
    const { talkTo, world } = rig({ instruments: { chamber: 'P300' } });
    const { ask } = talkTo('chamber');
    expect([await ask('TEMP, S-20.0'), await ask('TEMP, S900'), await ask('*IDN?')]).toEqual([
      'OK:TEMP, S-20.0',
      'NA:DATA OUT OF RANGE',
      'NA:CMD ERR',
    ]);
    world.advance(3600);
    expect(await ask('MON?')).toBe('22.0,,STANDBY,0');
    await ask('MODE,CONSTANT');
    world.advance(7200);
    expect(await ask('TEMP?')).toBe('-20.0,-20.0,180.0,-70.0');
  });
});

describe('bench faults', () => {
  async function threeReadings(fault: string) {
    const { talkTo, bursts, world } = rig({ faults: [fault] });
    const { ask } = talkTo('counter');
    // Bursts for which nothing is armed do not count.
    world.advance(200);
    for (const message of ['ROSC:SOUR EXT', ...BURST_GATE]) await ask(message);
    const readings = [];
    for (let count = 0; count < 3; count++) {
      const reply = await ask('READ?;STAT:QUES?');
      const [hertz, status] = reply?.split(';').map(Number) ?? [NaN];
      const good = Math.abs(hertz - bursts.at(-1)!.values.frequency) < 1;
      readings.push(good ? 'good' : status === 1024 ? 'unlocked' : hertz < 1e9 ? 'wrong' : hertz);
    }
    return readings;
  }

  test.each([
    ['counter:overload@2', ['good', 9.9e37, 'good']],
    ['counter:no-reading@2+', ['good', 9.91e37, 9.91e37]],
    ['counter:lost-reference@2', ['good', 'unlocked', 'good']],
    ['counter:disagreement', ['wrong', 'good', 'good']],
    ['counter:timeout@2', ['good', NaN, 'good']],
    ['counter:reboot@3', ['good', 'good', NaN]],
  ])('%s', async (fault, readings) => {
    expect(await threeReadings(fault)).toEqual(readings);
  });
});
