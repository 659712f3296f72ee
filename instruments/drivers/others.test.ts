import { describe, expect, test } from 'vitest';
import { type Script, scripted } from './testing/scripted.js';

const GATE = { delayS: 0.012, lengthS: 0.1 };

describe('Keysight 53230A', () => {
  const open = (script: Script = {}) =>
    scripted('counter', {
      '*IDN?': 'AGILENT TECHNOLOGIES,53230A,MY50001234,1.00-1.00-01-1',
      '*OPT?': '010,106,150,0,0',
      ...script,
    });

  test.each([
    ['+4.06031000123456E+008', { frequencyHz: 406031000.123456, timestampS: null }],
    ['+9.91000000000000E+037', null],
    ['+9.90000000000000E+037', null],
  ])('reads %s', async (reply, reading) => {
    const { instrument } = await open({ 'FETC?': reply });
    expect(await (await instrument.gate(GATE)).fetch()).toEqual(reading);
  });

  test.each(['010,106,0,0,0', '0,0,150,0,400'])('refuses the options %s', async (options) => {
    await expect(open({ '*OPT?': options })).rejects.toThrow(/106 or 115, and 150/);
  });

  test('reads the time base fault', async () => {
    const { instrument } = await open({ 'STAT:QUES:EVEN?': '+1024' });
    expect((await instrument.status()).referenceLost).toBe(true);
  });

  test('puts back the settings that outlive a preset', async () => {
    const { instrument, sent } = await open({
      'SYST:TIM?': ['+9.90000000000000E+037', '+2.00000000000000E+003'],
      'SENS:ROSC:SOUR?': ['INT', 'EXT'],
      'SENS:ROSC:SOUR:AUTO?': '1',
    });
    await instrument.gate(GATE);
    await instrument.restore!();
    const writes = sent.filter((command) => !command.includes('?'));
    expect(writes.slice(-3)).toEqual(['SYST:TIM INF', 'SENS:ROSC:SOUR INT', 'SENS:ROSC:SOUR:AUTO 1']);
  });
});

test('Pendulum CNT-90: a timestamp after the value, and bit 9 for the internal reference', async () => {
  const { instrument, sent } = await scripted('counter', {
    '*IDN?': 'PENDULUM, CNT-91, 123456, V1.28',
    'FETC?': '+4.060310001E+08,+5.012345678E+01',
    'STAT:OPER:COND?': ['256', '768'],
  });
  expect(await (await instrument.gate(GATE)).fetch()).toEqual({
    frequencyHz: 406031000.1,
    timestampS: 50.12345678,
  });
  expect(sent).toEqual(
    expect.arrayContaining(['FREQ:BURS:SYNC:PER 1', 'FREQ:BURS:APER 0.1', 'FREQ:BURS:APER?']),
  );
  expect((await instrument.status()).referenceLost).toBe(false);
  expect((await instrument.status()).referenceLost).toBe(true);
});

test('NRP: watts both ways', async () => {
  const { instrument, sent } = await scripted('powerSensor', {
    '*IDN?': 'ROHDE&SCHWARZ,NRP18SN,101234,02.30',
    'FETC:SCAL:POW:BURS?': ['5.011872E-04', '9.91E+37', '-1.2E-10'],
  });
  const average = await instrument.burstAverage({ frequencyHz: 406.031e6, triggerDbm: -20 });
  expect(sent).toContain('TRIG:LEV 0.00001');
  expect(await average.fetch()).toBeCloseTo(-3, 5);
  expect([await average.fetch(), await average.fetch()]).toEqual([null, null]);
});

describe('Keysight E36xx', () => {
  const open = (model: string, channel: number | null, script: Script = {}) =>
    scripted('supply', { '*IDN?': `Keysight Technologies,${model},MY1,2.1.0`, ...script }, { channel });
  const settings = (sent: string[]) => sent.filter((command) => !/[?*]/.test(command));

  test.each([
    ['E36312A', 2, ['CURR 1,(@2)', 'VOLT 9,(@2)', 'OUTP 1,(@2)']],
    ['E3631A', 2, ['INST:NSEL 2', 'CURR 1', 'INST:NSEL 2', 'VOLT 9', 'INST:NSEL 2', 'OUTP 1']],
    ['E3632A', null, ['CURR 1', 'VOLT 9', 'OUTP 1']],
  ])('%s gets its limits before it is switched on', async (model, channel, commands) => {
    const { instrument, sent } = await open(model, channel);
    await instrument.set(9, 1);
    expect(settings(sent)).toEqual(commands);
  });

  test('stays off if the voltage did not take', async () => {
    const { instrument, sent } = await open('E36312A', 1, { 'VOLT? (@1)': '+6.00000000E+00' });
    await expect(instrument.set(9, 1)).rejects.toThrow(/VOLT is 6, not 9/);
    expect(sent).not.toContain('OUTP 1,(@1)');
  });

  test.each([
    ['E36312A', 2, 'STAT:QUES:INST:ISUM2:EVEN?'],
    ['E3646A', 1, 'STAT:QUES:INST:ISUM1:EVEN?'],
    ['E3632A', null, 'STAT:QUES:EVEN?'],
  ])('%s tells constant current from constant voltage', async (model, channel, query) => {
    const { instrument } = await open(model, channel, { [query]: ['+2', '+3'] });
    expect([await instrument.hasLimited!(), await instrument.hasLimited!()]).toEqual([false, true]);
  });

  test('guesses no output', async () => {
    await expect(open('E36312A', null)).rejects.toThrow(/channel/);
  });
});

describe('Watlow F4T', () => {
  const open = (script: Script) =>
    scripted('chamber', { '*IDN?': '"Watlow Electric","F4T1L4EAA2E1AAA",12345,"04:07:0012"', ...script });

  test('changes to °C before it takes a set point', async () => {
    const { instrument, sent } = await open({ ':UNIT:TEMPERATURE?': ['F', 'C'] });
    await instrument.rampTo!(55, 5);
    expect(sent.filter((command) => !command.endsWith('?'))).toEqual([
      ':UNIT:TEMPERATURE C',
      ':SOURCE:CLOOP1:RSCALE HOURS',
      ':SOURCE:CLOOP1:RRATE 5',
      ':SOURCE:CLOOP1:RACTION SETPOINT',
      ':SOURCE:CLOOP1:SPOINT 55',
    ]);
  });

  test('sends no set point to a controller that stays in °F', async () => {
    const { instrument, sent } = await open({ ':UNIT:TEMPERATURE?': 'F' });
    await expect(instrument.setTo(-20)).rejects.toThrow(/°F/);
    expect(sent.join()).not.toContain('SPOINT');
  });

  test('gives no temperature from a failed sensor', async () => {
    const { instrument } = await open({ ':UNIT:TEMPERATURE?': 'C', ':SOURCE:CLOOP1:ERROR?': 'ERROR' });
    await expect(instrument.readC()).rejects.toThrow(/input error/);
  });
});

describe('Espec P300', () => {
  const open = (script: Script) =>
    scripted('chamber', { '*IDN?': 'NA:CMD ERR', 'ROM?': 'P3ARCCN 30.00STD', ...script });

  test('is known by its refusal of *IDN?, and is started from standby', async () => {
    const { instrument, identity, sent } = await open({
      'TEMP, S-20.0': 'OK:TEMP, S-20.0',
      'TEMP?': '23.1,-20.0,105.0,-45.0',
      'MON?': '23.1,,STANDBY,0',
      'MODE,CONSTANT': 'OK:MODE,CONSTANT',
    });
    await instrument.setTo(-20);
    expect(identity).toMatchObject({ maker: 'Espec', firmware: 'P3ARCCN 30.00STD' });
    expect(sent.at(-1)).toBe('MODE,CONSTANT');
    expect(await instrument.readC()).toBe(23.1);
  });

  test('reports a refusal and an alarm', async () => {
    const { instrument } = await open({
      'TEMP, S-55.0': 'NA:DATA OUT OF RANGE',
      'MON?': '23.1,50,CONSTANT,1',
    });
    await expect(instrument.setTo(-55)).rejects.toThrow(/DATA OUT OF RANGE/);
    await expect(instrument.readC()).rejects.toThrow(/alarm/);
  });
});
