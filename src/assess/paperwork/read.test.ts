import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../errors.js';
import { PACKAGE_ROOT } from '../../software.js';
import { CHECKLIST_ITEMS } from '../../standards/checklists/index.js';
import { beaconOf } from '../testing/runs.js';
import { readAntennaFile } from './antenna-file.js';
import { readChecklistFile } from './checklist-file.js';
import { blankCsv, blankYaml } from './checklist-form.js';
import { readOscillatorFile } from './oscillator-file.js';
import { readPaperwork } from './read.js';
import { steps, written } from './testing/paperwork.js';

it('reads the example files', () => {
  const [antenna, oscillator, checklist] = ['antenna.csv', 'oscillator.csv', 'checklist.yaml'].map((name) =>
    join(PACKAGE_ROOT, 'fixtures/examples', name),
  );
  const paperwork = readPaperwork(beaconOf({ files: { antenna, oscillator, checklist } }), 't001');
  expect(paperwork.antenna?.points).toHaveLength(60);
  expect(paperwork.oscillator).toMatchObject({ type: 'TCXO', ageingPpm: 1, otherPpm: 0.5, tcxo: null });
  expect(paperwork.answers.map(({ value }) => value)).toEqual([0.92, 20, null]);
});

describe('an antenna table', () => {
  const read = (text: string) => readAntennaFile(written({ 'antenna.csv': text }));

  it('gives the same points as a list and as a grid, either way round', () => {
    const [azimuths, elevations] = [steps(-180, 90, 90), steps(10, 40, 10)];
    const values = fc.array(fc.integer({ min: -300, max: 150 }), { minLength: 16, maxLength: 16 });
    fc.assert(
      fc.property(values, fc.constantFrom(',', ';', '\t'), (tenths, delimiter) => {
        const cell = (az: number, el: number) =>
          String(tenths[azimuths.indexOf(az) * 4 + elevations.indexOf(el)] / 10).replace(
            '.',
            delimiter === ';' ? ',' : '.',
          );
        const points = azimuths.flatMap((az) => elevations.map((el) => [az, el, cell(az, el)]));
        const layouts = [
          [['Az', 'El', 'Gain [dBi]'], ...points],
          [
            ['Gain'],
            ['', ...azimuths],
            ...elevations.map((el) => [el, ...azimuths.map((az) => cell(az, el))]),
          ],
          [
            ['dBi', ...elevations.map((el) => `${el}°`)],
            ...azimuths.map((az) => [az, ...elevations.map((el) => cell(az, el))]),
          ],
        ];
        const expected = points.map(
          ([az, el, value]) => `${(Number(az) + 360) % 360} ${el} ${String(value).replace(',', '.')}`,
        );
        for (const rows of layouts) {
          const table = read(rows.map((row) => row.join(delimiter)).join('\n'));
          expect(
            table.points.map((point) => `${point.azimuthDeg} ${point.elevationDeg} ${point.value}`).sort(),
          ).toEqual(expected.sort());
        }
      }),
      { seed: 406, numRuns: 15 },
    );
  });

  it('takes a list with further columns for a list', () => {
    const { points } = read('Cut,MHz,Azimuth,Elevation,Gain\nA,406,30,10,1.5');
    expect(points).toEqual([{ azimuthDeg: 30, elevationDeg: 10, value: 1.5 }]);
  });

  it('counts 360° as 0°, and an empty cell as no point', () => {
    const table = read('Antenna type: remote\nEIRP,0,120,240,360\n10,38,,39,38.1');
    expect(table).toMatchObject({ type: 'remote', quantity: 'eirp', points: [{ value: 38 }, { value: 39 }] });
  });

  it.each([
    ['Azimuth,Elevation,Level\n0,10,1', /line 1: no column is headed gain or EIRP/],
    ['Azimuth,Elevation,Gain\n0,10,37', /line 2.*head them "EIRP/],
    ['Azimuth,Elevation,Gain (dBd)\n0,10,1', /line 2.*in dBi/],
    ['Azimuth,Elevation,Gain\n10,120,1', /line 2.*order of the columns/],
    ['Azimuth,Elevation,Gain\n0,10,1\n0,10,2', /line 3.*line 2 gives this direction too/],
    ['El/Az,0,90,180,270\n10,1,1,1,1', /line 1.*gain or EIRP/],
    ['Gain by theta,0,90,180,270\n10,1,1,1,1', /line 1.*above the horizon/],
    ['Gain,0,90,180,270,Mean\n10,1,1,1,1,1', /line 1.*"Mean" is no angle/],
    ['Gain,0,30,60,90\n10,1,1,1,1', /line 1.*which is the azimuth/],
    ['Title\nGain,0,90,180,270\n10,1,x,1,1', /line 3, column 3: "x" is not a number/],
  ])('is refused: %j', (text, message) => expect(() => read(text)).toThrow(message));
});

describe('an oscillator table', () => {
  const read = (text: string) => readOscillatorFile(written({ 'oscillator.csv': text }));
  const FACTS = 'Type,TCXO\nAgeing,1\nResidual limit,2\nSteady slope limit,0.7\nChanging slope limit,1.7\n';
  const HEADER = 'Time,Temperature,Slope,Residual\n';

  it('is read as a spreadsheet saves it', () => {
    const text =
      'Data sheet;;;\nType;tcxo;;\n"Aging (ppb)";±1500;;\nOther shifts;0,5;ppm;\nResidual limit: 2 ppb;;;\n' +
      'Static slope limit;0,7;;\nStatic slope minimum;−0,6;;\nGradient slope limit [ppb/min];1,7;;\n;;;\n' +
      'Time (s);Temp (°C);Slope;Residual\n0;-20,5;-0,02;0,3\n60;-20;1e-2;0,4';
    expect(read(text)).toMatchObject({
      ageingPpm: 1.5,
      otherPpm: 0.5,
      tcxo: {
        limits: {
          residual: { max: 2 },
          steadySlope: { min: -0.6, max: 0.7 },
          changingSlope: { min: -1.7, max: 1.7 },
        },
        points: [
          { timeS: 0, celsius: -20.5, slope: -0.02, residual: 0.3 },
          { timeS: 60, celsius: -20, slope: 0.01, residual: 0.4 },
        ],
      },
    });
  });

  it('needs two lines of a beacon without a TCXO', () => {
    expect(read('Type,OCXO\nAgeing (ppm),0.5')).toMatchObject({
      type: 'OCXO',
      ageingPpm: 0.5,
      ageingYears: 5,
      tcxo: null,
    });
  });

  it.each([
    ['Ageing,1', /does not state: Type/],
    ['Type,VCXO\nAgeing,1', /line 1.*TCXO, OCXO, other/],
    ['Type,OCXO\nAgeing (ppm/year),1', /line 2.*in ppm/],
    ['Type,OCXO\nAgeing,1,5', /line 2.*not a number/],
    ['Type,OCXO\nAgeing,0', /line 2.*maker's figure/],
    ['Type,OCXO\nAgeing,1\nAging,2', /line 2.*again in line 3/],
    ['Type,OCXO\nAgeing,1\nOther shift,2', /line 3.*Did you mean "Other shifts"/],
    [`Type,TCXO\nAgeing,1\n${HEADER}0,-20,0,0`, /does not state: Residual limit/],
    [`${FACTS}Time,Temperature,Slope,Noise\n0,-20,0,0`, /line 6: no column is headed residual/],
    [`${FACTS}${HEADER}1,-20,0,0\n1,-20,0,0`, /line 8, column time/],
    [`${FACTS}${HEADER}1,,0,0`, /line 7, column temperature/],
    [`${FACTS}${HEADER}1,-20,0,-1`, /line 7, column residual/],
  ])('is refused: %j', (text, message) => expect(() => read(text)).toThrow(message));

  it("must hold the gradient of the beacon's class, where the standard compares it", () => {
    const beacon = beaconOf({
      files: { oscillator: written({ 'oscillator.csv': `${FACTS}${HEADER}0,20,0,0` }) },
    });
    expect(() => readPaperwork(beacon, 't001')).toThrow(
      /oscillator.csv is not the gradient test of a class 2/,
    );
    expect(readPaperwork(beacon, 'gb14391').oscillator?.ageingPpm).toBe(1);
  });
});

describe('a checklist file', () => {
  const yaml = (body: string) => `operator: A\ntime: 2026-03-02 14:05 +01:00\nanswers:\n  ${body}`;
  const read = (name: string, text: string) => readChecklistFile(written({ [name]: text }));

  it('holds no answer while it is blank', () => {
    const items = [...CHECKLIST_ITEMS.values()];
    expect(read('list.yaml', blankYaml('Two\nlines', items))).toEqual([]);
    expect(read('list.csv', blankCsv(items))).toEqual([]);
  });

  it.each([
    [
      'list.yaml',
      yaml('GB14391-7.2.1-duration: {Answer: Pass, value: 330 s, comment: Dry, photos: [a.jpg, b c.jpg]}'),
    ],
    [
      'list.csv',
      'Item;Answer;Value;Comment;Operator;Time;Photos\ngb14391-7.2.1-duration;合格;5,5;Dry;A;02.03.2026 13:05;"a.jpg; b c.jpg"',
    ],
  ])('is read from %s', (name, text) => {
    const path = written({ [name]: text, 'a.jpg': '', 'b c.jpg': '' });
    const photos = ['a.jpg', 'b c.jpg'].map((photo) => join(dirname(path), photo));
    expect(readChecklistFile(path)).toEqual([
      {
        id: 'gb14391-7.2.1-duration',
        answer: 'pass',
        value: 5.5,
        comment: 'Dry',
        operator: 'A',
        time: '2026-03-02T13:05:00.000Z',
        photos,
      },
    ]);
  });

  it.each([
    [yaml('gb14391-7.2.4-dorp: {answer: pass}'), /line 4.*Did you mean gb14391-7.2.4-drop/],
    [yaml('gb14391-7.2.4-drop: {answer: "pass?"}'), /line 4.*is no answer/],
    [yaml('gb14391-7.2.4-drop: {value: 20}'), /line 4.*a value but no answer/],
    [yaml('gb14391-7.2.4-drop: {answer: pass, value: 20 s}'), /line 4.*in m/],
    [yaml('gb14391-8.2a-depth: {answer: pass, value: -6}'), /line 4.*negative/],
    [yaml('gb14391-7.1.3-lanyard: {answer: pass, value: 5}'), /line 4.*takes no value/],
    [yaml('gb14391-7.2.4-drop: {answer: n/a, comment: No tower}'), /line 4.*applies to every/],
    [yaml('gb14391-8.3-connections: {answer: n/a}'), /line 4.*needs its reason/],
    [yaml('gb14391-7.1.3-lanyard: {answer: pass, photos: gone.jpg}'), /line 4.*gone.jpg/],
    ['answers:\n  gb14391-7.1.3-lanyard: {answer: pass}', /line 2.*the name/],
    [
      'operator: A\ntime: soon\nanswers:\n  gb14391-7.1.3-lanyard: {answer: pass}',
      /line 2: time.*not a date/,
    ],
  ])('is refused: %j', (text, message) => {
    expect(() => read('list.yaml', text)).toThrow(InputError);
    expect(() => read('list.yaml', text)).toThrow(message);
  });

  it.each([
    [
      'gb14391-7.2.4-drop,fail,,A,2026-03-02\ngb14391-7.2.4-drop,pass,20,A,2026-03-02',
      /csv, line 3, column item.*twice/,
    ],
    ['gb14391-7.2.4-drop,pass,high,A,2026-03-02', /^[^,]*csv, line 2, column value: "high" is not a number/],
    ['gb14391-7.2.4-drop,pass,20,A,', /line 2, column time/],
  ])('is refused as CSV: %j', (rows, message) => {
    expect(() => read('list.csv', `Item,Answer,Value,Operator,Time\n${rows}`)).toThrow(message);
  });
});
