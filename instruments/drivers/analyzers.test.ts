import { describe, expect, test } from 'vitest';
import { attenuationDb } from './analyzer-parts.js';
import { type Script, floatBlock, scripted } from './testing/scripted.js';

const TRIGGERED = { centerHz: 406.037e6, rangeDbm: 3, triggerDbm: -23, preTriggerS: 0.05, durationS: 0.7 };
const IQ = { ...TRIGGERED, sampleRateHz: 160e3, durationS: 2 / 160e3 };
const ZERO_SPAN = { ...TRIGGERED, bandwidthHz: 100e3 };

const dbm = ({ samples, fullScaleDbm }: { samples: Float32Array; fullScaleDbm: number }) =>
  fullScaleDbm + 10 * Math.log10(samples[0] ** 2 + samples[1] ** 2);

test.each([
  [3, 20],
  [-10, 0],
  [-40, 0],
  [60, 50],
])('a range of %d dBm takes %d dB of attenuation', (rangeDbm, expected) => {
  expect(attenuationDb(rangeDbm, 50)).toBe(expected);
});

describe('Keysight X-Series', () => {
  // 1 mW in 50 Ω is 0.3162 V peak.
  const open = (script: Script = {}) =>
    scripted('analyzer', {
      '*IDN?': 'Agilent Technologies,N9020A,MY51110001,A.14.16',
      'FETC:WAV0?': floatBlock([0.31623, 0, 0, 0.31623]),
      'FETC:WAV1?': '6.250000000E-06,0.0E+00,0.0E+00,2,0.0E+00,0.0E+00,0.0E+00',
      'ROSC:SOUR?': 'EXT',
      ...script,
    });
  const fetchIq = async (script: Script) => (await (await open(script)).instrument.iq!(IQ)).fetch();

  test('reads peak volts, and asks for the byte order that it decodes', async () => {
    const { instrument, sent } = await open();
    const record = await (await instrument.iq!(IQ)).fetch();
    expect(dbm(record)).toBeCloseTo(0, 3);
    expect(sent).toEqual(
      expect.arrayContaining(['FORM:BORD SWAP', 'TRIG:VID:DEL -0.05', 'ROSC:SOUR:TYPE EXT']),
    );
  });

  test('presets the mode that it is about to use', async () => {
    const { instrument, sent } = await open();
    await instrument.iq!(IQ);
    expect(sent[sent.indexOf('*RST') - 1]).toBe('INST:SEL BASIC');
  });

  test('takes the rate from the record, not from what it asked for', async () => {
    const record = await fetchIq({ 'FETC:WAV1?': '6.4E-06,0,0,2,0,0,0' });
    expect(record.sampleRateHz).toBeCloseTo(156250, 6);
  });

  test.each([
    ['a rate far from the one set', { 'FETC:WAV1?': '1E-07,0,0,2,0,0,0' }, /sampled at/],
    ['a short record', { 'FETC:WAV1?': '6.25E-06,0,0,3,0,0,0' }, /2 samples of 3/],
    ['9.91E37 among the samples', { 'FETC:WAV0?': floatBlock([0, 0, 9.91e37, 0]) }, /no reading/],
    [
      'a centre changed on the panel',
      { 'FREQ:CENT?': ['4.06037E+08', '4.06038E+08'] },
      /FREQ:CENT is 406038000/,
    ],
    ['a setting that did not take', { 'TRIG:WAV:SOUR?': 'IMM' }, /TRIG:WAV:SOUR is IMM, not VID/],
    [
      'an error in the queue',
      { 'SYST:ERR?': ['-224,"Illegal parameter value"', '+0,"No error"'] },
      /INST:SEL BASIC was refused: -224/,
    ],
    ['an external gain', { 'CORR:SA:GAIN?': '-3.000000000E-01' }, /external gain of -0.3 dB/],
    ['amplitude corrections', { 'CORR:CSET:ALL:STAT?': '1' }, /applies amplitude corrections/],
    ['a due alignment', { 'STAT:QUES:CAL:COND?': '+16384' }, /needs an alignment/],
  ])('refuses %s', async (_, script, message) => {
    await expect(fetchIq(script)).rejects.toThrow(message);
  });

  test.each([
    [{}, false, false],
    [{ 'STAT:QUES:INT:EVEN?': '+16' }, true, false],
    [{ 'STAT:QUES:FREQ:EVEN?': '+2' }, false, true],
    [{ 'STAT:QUES:FREQ:COND?': '+2' }, false, true],
    [{ 'ROSC:SOUR?': 'INT' }, false, true],
  ])('reads its status from %j', async (script, overload, referenceLost) => {
    expect(await (await open(script)).instrument.status()).toEqual({ overload, referenceLost });
  });

  test('polls for the end of a capture, and notices a restart', async () => {
    const { instrument } = await open({ '*ESR?': ['+0', '+0', '+1', '+128'] });
    const capture = await instrument.iq!(IQ);
    await capture.arm();
    expect([await capture.done(), await capture.done()]).toEqual([false, true]);
    await expect(capture.arm()).rejects.toThrow(/restarted/);
  });

  test('keeps the levels of x, y pairs', async () => {
    const pairs = Array.from({ length: 20001 }, (_, i) => [i * 35e-6, -i]).flat();
    const { instrument } = await open({ 'FETC:SAN1?': floatBlock(pairs) });
    const { levelsDbm } = await (await instrument.zeroSpan!(ZERO_SPAN)).fetch();
    expect([levelsDbm.length, levelsDbm[7]]).toEqual([20001, -7]);
  });
});

describe('Rohde & Schwarz', () => {
  // 1 mW in 50 Ω is 0.2236 V RMS.
  const open = (model: string, script: Script = {}) =>
    scripted('analyzer', {
      '*IDN?': `Rohde&Schwarz,${model},1312.8000K26/101234,4.80`,
      'TRAC:IQ:DATA:MEM?': floatBlock([0, 0.22361, 0.22361, 0]),
      ...script,
    });

  test('reads RMS volts in pairs from memory, without starting a new capture', async () => {
    const { instrument, sent } = await open('FSW-26');
    expect(dbm(await (await instrument.iq!(IQ)).fetch())).toBeCloseTo(0, 3);
    expect(sent).toEqual(expect.arrayContaining(['TRAC:IQ:DATA:FORM IQP', 'TRIG:HOLD -0.05']));
    expect(sent).not.toContain('TRAC:IQ:DATA?');
  });

  test.each([
    ['FSV-7', 'TRAC:IQ:STAT ON'],
    ['FSV-30', 'TRAC:IQ:STAT ON'],
    ['FSV3030', "INST:CRE:NEW IQ,'IQ Analyzer'"],
    ['FPL1003', "INST:CRE:NEW IQ,'IQ Analyzer'"],
  ])('enters I/Q on the %s with %s', async (model, command) => {
    const { instrument, sent } = await open(model);
    await instrument.iq!(IQ);
    expect(sent).toContain(command);
  });

  test.each([
    ['1', true],
    ['2', false],
    ['4', true],
    ['8', true],
  ])('takes power event %s for overload: %s', async (event, overload) => {
    const { instrument } = await open('FSV-7', { 'STAT:QUES:POW:EVEN?': event });
    expect((await instrument.status()).overload).toBe(overload);
  });
});

describe('analyzers without I/Q', () => {
  const levels = (count: number, peak: string) => [peak, ...Array(count - 1).fill('-6.052000e+01')];

  test('Siglent: a trailing comma and NUL bytes', async () => {
    const { instrument } = await scripted('analyzer', {
      '*IDN?': 'Siglent Technologies,SSA3032X,SSA3XLBD1R0001,1.2.9.1',
      'SYST:ERR?': '\x000,"No error"',
      'TRAC:DATA? 1': `${levels(751, '-3.0').join(',')},\0`,
    });
    const { levelsDbm } = await (await instrument.zeroSpan!(ZERO_SPAN)).fetch();
    expect([levelsDbm.length, levelsDbm[0]]).toEqual([751, -3]);
    expect(instrument.iq).toBeUndefined();
    expect((await instrument.status()).overload).toBe(false);
  });

  const rigol = async (conditions: string[]) => {
    const script = { '*IDN?': 'Rigol Technologies,DSA815,DSA8A1,00.01.19', 'STAT:OPER:COND?': conditions };
    return (await scripted('analyzer', script)).instrument.zeroSpan!(ZERO_SPAN);
  };

  test('a status that lags does not end the sweep', async () => {
    const sweep = await rigol(['0', '0', '32']);
    await sweep.arm();
    expect(await sweep.done()).toBe(false);
  });

  test('a status that never shows the sweep is refused', async () => {
    await expect((await rigol(['0'])).arm()).rejects.toThrow(/does not show that it waits/);
  });

  test('a hold is refused if its span has changed meanwhile', async () => {
    const { instrument } = await scripted('analyzer', {
      '*IDN?': 'Siglent Technologies,SSA3032X,SSA3XLBD1R0001,1.2.9.1',
      'FREQ:SPAN?': ['1000', '3.2E+09'],
    });
    const hold = await instrument.maxHold!({ ...ZERO_SPAN, bandwidthHz: 100 });
    await hold.start(406.05e6, 1000);
    await expect(hold.stop()).rejects.toThrow(/FREQ:SPAN is 3200000000/);
  });

  test('Rigol: text in a block, and a peak over the reference level as overload', async () => {
    const list = ` ${levels(601, '4.5').join(', ')}`;
    const { instrument } = await scripted('analyzer', {
      '*IDN?': 'Rigol Technologies,DSA815,DSA8A134700016,00.01.19',
      'TRAC:DATA? TRACE1': `#9${String(list.length).padStart(9, '0')}${list}`,
      'STAT:OPER:COND?': ['8', '0'],
    });
    const sweep = await instrument.zeroSpan!(ZERO_SPAN);
    expect([await sweep.done(), await sweep.done()]).toEqual([false, true]);
    expect((await sweep.fetch()).levelsDbm).toHaveLength(601);
    expect((await instrument.status()).overload).toBe(true);
  });
});

test.each([
  ['Tektronix,RSA306,B010001,1', /no analyzer driver knows the Tektronix RSA306.*driver file/],
  ['AGILENT TECHNOLOGIES,53230A,MY1,1.00-1.00-01-1', /can be the counter/],
])('says what to do about %s as the analyzer', async (identity, message) => {
  await expect(scripted('analyzer', { '*IDN?': identity })).rejects.toThrow(message);
});
