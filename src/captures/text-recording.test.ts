import { describe, expect, test } from 'vitest';
import type { CounterReading } from './recording.js';
import { open } from './testing/files.js';
import { keysightTrace } from './testing/formats.js';

const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('I/Q as CSV', () => {
  test.each([
    ['I,Q\n0.5,-0.25\n1e-1,0\n', 1e5],
    ['Bench 3\r\n\r\nq;i;\r\n-0,25;0,5;\r\n\r\n0;1,0E-001;\r\n', 1e5],
    ['"Real","Imag"\n"0,5","-0,25"\n"0,1","0"', 1e5],
    [utf16('Time (µs)\tI (V)\tQ (V)\r\n0\t0.5\t-0.25\r\n10\t0.1\t0\r\n'), undefined],
    ['t,I,Q,remark\nms,V,V\n0,0.5,-0.25,start\n0.01,0.1,0\n0.02,0.', undefined],
    ['Sample rate,100,kHz\nI,Q\n0.5,-0.25\n0.1,0\n', undefined],
  ])('spelling %#', async (text, sampleRateHz) => {
    const { values, stream } = await open({ 'a.csv': text }, { sampleRateHz });
    expect(values()).toEqual([0.5, -0.25, Math.fround(0.1), 0]);
    expect(stream).toMatchObject({ sampleRateHz: expect.closeTo(1e5, 6), fullScaleDbm: null });
  });

  test('two bare columns', async () => {
    expect(
      (await open({ 'a.txt': '0.5 -0.25\n'.repeat(1000) }, { sampleRateHz: 1e5 })).values(),
    ).toHaveLength(2000);
  });

  test("Rohde & Schwarz's header gives rate, frequency, time and level", async () => {
    const header = [
      'DataImportExport_MandatoryData;',
      'Name;FSW',
      'DateTime;2026-03-02T09:00:00',
      'Ch1_Samples;2',
      'Ch1_Clock[Hz];2,5000000E+005',
    ];
    const text = [
      ...header,
      'Ch1_CenterFrequency[Hz];4,0605000E+008',
      'DataImportExport_EndHeaderSection;',
      'IQ_I;IQ_Q',
      '5,0E-001;0',
    ];
    const recording = await open({ 'a.csv': text.join('\n') });
    expect(recording).toMatchObject({
      fromInstrument: true,
      cutOff: expect.stringContaining('fewer samples'),
    });
    expect(recording.stream).toMatchObject({
      sampleRateHz: 250e3,
      centerFrequencyHz: 406.05e6,
      start: { dated: true },
    });
  });

  test.each([
    ['I,Q\n1,2\n3,4\n', /--sample-rate/],
    ['Q,I\nn/a,2\n3,4\n', /line 2/],
    ['I,Q\n1,2\n3,x\n5,6\n', /line 3/],
    ['t,I,Q\n0,1,2\n1e-5,3,4\n2e-5,3,4\n9e-5,5,6\n', /not evenly spaced/],
  ])('%j is refused', async (text, message) => {
    await expect(open({ 'a.csv': text })).rejects.toThrow(message);
  });
});

describe('traces', () => {
  const ROWS = [
    [406.0e6, -60],
    [406.05e6, 7],
    [406.1e6, -55.5],
  ];
  const capture = { kind: 'spectrum', startHz: 406e6, stepHz: 50e3, resolutionBandwidthHz: 100 };

  test('Keysight', async () => {
    const { parts, device } = await open({ 'a.csv': keysightTrace(ROWS) });
    expect(parts).toMatchObject([
      { capture: { ...capture, levelsDbm: Float32Array.of(-60, 7, -55.5) }, doubt: null },
    ]);
    expect(device).toBe('N9020B');
  });

  test('Rohde & Schwarz, with decimal commas, dBµV and the held trace second', async () => {
    const trace = (mode: string, level: string) =>
      `Trace 1;;\nTrace Mode;${mode};\nDetector;MAX PEAK;\nValues;3;\n${ROWS.map(([hz]) => `${hz},000;${level};\n`).join('')}`;
    const text = `Type;FSV-7;\nRBW;100,000000;Hz\nx-Unit;Hz;\ny-Unit;dBµV;\n${trace('CLR/WRITE', '1')}${trace('MAX HOLD', '96,99')}`;
    const { parts } = await open({ 'a.DAT': Buffer.from(text, 'latin1') });
    expect(parts).toMatchObject([
      { capture: { ...capture, levelsDbm: Float32Array.of(-10, -10, -10) }, doubt: null },
    ]);
  });

  test('a single sweep is doubted', async () => {
    expect((await open({ 'a.csv': keysightTrace(ROWS, 'Clearwrite') })).parts).toMatchObject([
      { doubt: expect.stringContaining('max hold') },
    ]);
  });

  test.each([
    [keysightTrace(ROWS).replace(/406100000.*/s, ''), /cut off: it holds 2 of its 3/],
    [keysightTrace(ROWS).replace(/406000000.*/s, ''), /cut off/],
    [keysightTrace(ROWS).replace(',7', ',?'), /line 12/],
    [keysightTrace(ROWS).replace('Units,dBm', 'Units,V'), /in dBm/],
    [
      keysightTrace([
        [1e9, 0],
        [2e9, 0],
      ]),
      /1000.000 to 2000.000 MHz/,
    ],
  ])('is refused with the cause (%#)', async (text, message) => {
    await expect(open({ 'a.csv': text })).rejects.toThrow(message);
  });
});

describe('counter tables', () => {
  const readings = async (text: string | Buffer) => (await open({ 'a.csv': text })).parts as CounterReading[];

  test.each([
    ['time,frequency\n0,406031000.5\n50.25,406031001\n', false],
    ['Log\n\nTime (ms);Freq (MHz)\n0;406,0310005\n50250;406,031001\n', false],
    ['time,f\n23:59:30,406.0310005\n00:00:20.25,406.031001 MHz\n', false],
    [
      utf16('Date\tTime\tS1\r\n02.03.2026\t09:00:00\t406031000.5\r\n02.03.2026\t09:00:50.25\t406031001\r\n'),
      true,
    ],
    [
      'timestamp,frequency_hz\n2026-03-02T09:00:00Z,406031000.5\n2026-03-02T09:00:20Z,9.91E37\n2026-03-02T09:00:50.25Z,406031001\n',
      true,
    ],
  ])('spelling %#', async (text, dated) => {
    const [first, second] = await readings(text);
    expect([first.s1Hz, second.s1Hz, second.start.timeS - first.start.timeS]).toEqual(
      [406_031_000.5, 406_031_001, 50.25].map((value) => expect.closeTo(value, 5)),
    );
    expect(first).toMatchObject({ s2Hz: null, start: { dated } });
  });

  test('three gates, and times in whole seconds', async () => {
    const [reading] = await readings('time,s1,s2,s3\n7,406031001,406031002,406031003\n');
    expect(reading).toMatchObject({
      s2Hz: 406_031_002,
      s3Hz: 406_031_003,
      start: { uncertaintyS: expect.closeTo(0.289, 3) },
    });
  });

  test.each([
    ['time,frequency\n0,406031000\n50,31000\n', /line 3.*not near 406 MHz/],
    ['time,frequency\n50,406031000\n0,406031000\n', /line 3.*in order/],
    ['time,level\n0,1\n', /no column is headed frequency/],
    ['0,406031000\n50,406031000\n', /header row/],
  ])('%j is refused', async (text, message) => {
    await expect(readings(text)).rejects.toThrow(message);
  });
});
