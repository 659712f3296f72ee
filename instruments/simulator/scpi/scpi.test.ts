import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MODELS, ROLES } from '../rack/roles.js';
import { rig } from '../testing/rig.js';
import { parseMessage, parseNumber } from './syntax.js';

const analyzer = () => rig().talkTo('analyzer');

describe('syntax', () => {
  test.each([
    ':SENSe:FREQuency:CENTer 406.031MHz',
    'freq:cent 406031 khz',
    'SENS:FREQUENCY:CENT 4.06031E+8',
    'FREQ:SPAN 1 kHz;CENT 0.406031 GHZ',
    'FREQ:SPAN 1e3;*CLS;CENT +406031000.',
    'BAND 100;:FREQ:CENT\t406031000 Hz',
  ])('%s tunes to 406.031 MHz', async (message) => {
    const { set, number } = analyzer();
    await set(message);
    expect(await number('FREQ:CENT?')).toBe(406_031_000);
  });

  test.each([
    ['FREQU:CENT 1', -113],
    ['FREQ:CENT 1;BAND:RES 100', -113],
    ['*IDN', -113],
    ['FETC:WAV0?', -113],
    ['FREQ:CENT', -109],
    ['FREQ:CENT 1,2', -108],
    ['FREQ:CENT high', -104],
    ['FREQ:CENT 406 ms', -131],
    ['FREQ:CENT 40 GHz', -222],
    ['TRIG:SOUR SOMETIMES', -224],
    ['INST "SA', -102],
  ])('%s gets no reply, and error %i', async (message, code) => {
    const { ask } = analyzer();
    expect(await ask(message)).toBeNull();
    expect(await ask('SYST:ERR?;ERR?')).toMatch(new RegExp(`^${code},"[^"]+";\\+0,"No error"$`));
  });

  test('quotes and channel lists keep their separators', () => {
    expect(parseMessage(`INST:CRE IQ,'a;b,c';:VOLT 1,(@1,2)`)).toEqual([
      { header: ':INST:CRE', parameters: ['IQ', "'a;b,c'"] },
      { header: ':VOLT', parameters: ['1', '(@1,2)'] },
    ]);
  });

  test('M is milli, but in MHZ', () => {
    expect([parseNumber('5 MS', 'S'), parseNumber('5 mHz', 'HZ')]).toEqual([0.005, 5e6]);
  });

  test('a number reads back as it was written', () => {
    fc.assert(
      fc.property(
        fc.double({ noNaN: true, min: -1e30, max: 1e30 }),
        (value) => parseNumber(String(value)) === value,
      ),
      { seed: 406 },
    );
  });

  test('no message makes an instrument throw', async () => {
    const words = fc.constantFrom(
      ...`: ; , ? ' " ( ) @ *RST *OPC INIT ABOR FETC READ CONF FREQ BURS WAV0 TRAC IQ DATA MEM SET SPAN SWE TIME INST CRE
        FORM REAL TEMP VOLT OUTP FUNC MIN MAX 0 1 -1 1e999`.split(/\s+/),
      ' ',
    );
    const messages = fc.sample(fc.array(words, { maxLength: 7 }), { seed: 406, numRuns: 400 });
    for (const role of ROLES) {
      for (const model of MODELS[role]) {
        const { ask } = rig({ instruments: { [role]: model }, active: false }).talkTo(role);
        for (const message of messages) await ask(message.join(''));
        expect(await ask(model === 'P300' ? 'ROM?' : '*IDN?')).toMatch(/[, ]SIM/);
      }
    }
  });
});

describe('status', () => {
  test('power-on and errors show in the event register until it is read', async () => {
    const { ask } = analyzer();
    await ask('NONSENSE');
    expect(await ask('*STB?;*ESR?;*ESR?')).toBe(`4;${128 + 32};0`);
  });

  test('the error queue ends in an overflow', async () => {
    const { ask } = analyzer();
    for (let count = 0; count < 30; count++) await ask('NONSENSE');
    const errors = await Promise.all(Array.from({ length: 21 }, () => ask('SYST:ERR?')));
    expect(errors.map((error) => parseInt(error!))).toEqual([...Array(19).fill(-113), -350, 0]);
  });

  test('*OPC reaches the status byte only when the burst has come', async () => {
    const { world, talkTo } = rig();
    const { set, ask } = talkTo('analyzer');
    await set('*CLS;*ESE 1;*SRE 32', 'INST BASIC', 'TRIG:WAV:SOUR EXT1', 'INIT;*OPC');
    expect(await ask('*STB?')).toBe('0');
    world.idle(100);
    expect(await ask('*STB?')).toBe(String(32 + 64));
  });

  test('*RST presets the settings, but for those that are kept', async () => {
    const { set, numbers, number } = rig().talkTo('counter');
    await set('SYST:TIM 70', 'FREQ:GATE:TIME 2', '*RST');
    expect([await number('SYST:TIM?'), ...(await numbers('FREQ:GATE:TIME?'))]).toEqual([70, 0.1]);
  });
});
