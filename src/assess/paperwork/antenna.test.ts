import { describe, expect, it } from 'vitest';
import type { AntennaTable } from '../paperwork.js';
import type { Options } from '../testing/runs.js';
import { judgePaperwork, patternOf, stepAt, steps, type Step } from './testing/paperwork.js';

const LOW = steps(10, 50, 10);
const sin = (degrees: number) => Math.sin((degrees * Math.PI) / 180);

function judged(antenna: AntennaTable | null, options: Options = {}, earlier: Step[] = []) {
  return judgePaperwork(['antenna'], earlier, { ...options, paperwork: { antenna } });
}

describe('gain', () => {
  it.each([
    [-3, 'EPIRB', 'pass'],
    [4, 'EPIRB', 'pass'],
    [-3.01, 'EPIRB', 'fail'],
    [4.01, 'EPIRB', 'fail'],
    [6, 'ELT(DT)', 'pass'],
    [-2.01, 'ELT(DT)', 'fail'],
  ] as const)('%d dBi of an %s: %s', (gain, type, verdict) => {
    expect(
      judged(
        patternOf('gain', LOW, () => gain),
        { beacon: { type } },
      ).result('antennaGain').verdict,
    ).toBe(verdict);
  });

  it('weights each point by its solid angle', () => {
    const table = patternOf('gain', LOW, (elevation, azimuth) =>
      elevation === 10 && azimuth < 180 ? -5 : 0,
    );
    const { value, verdict, note } = judged(table).result('antennaGain');
    expect(value).toBeCloseTo(100 * (1 - (sin(15) - sin(5)) / 2 / (sin(60) - sin(5))), 6);
    expect([verdict, note]).toEqual(['fail', expect.stringContaining('54 of 60 points')]);
  });

  it('gains nothing from points that crowd the good side', () => {
    const azimuths = [...steps(0, 180, 1), ...steps(210, 330, 30)];
    const table = patternOf('gain', LOW, (_, azimuth) => (azimuth > 180 ? -9 : 0), azimuths);
    expect(judged(table).result('antennaGain').value).toBeCloseTo((100 * 210) / 360, 6);
  });

  it('passes exactly 90 %', () => {
    const table = patternOf('gain', LOW, (_, azimuth) => (azimuth < 36 ? -9 : 0), steps(0, 342, 18));
    expect(judged(table).result('antennaGain')).toMatchObject({ value: 90, verdict: 'pass' });
  });

  it('counts 5° and 60° under GB 14391, and not under C/S T.001', () => {
    const table = patternOf('gain', steps(0, 90, 5), (elevation) =>
      elevation > 5 && elevation < 60 ? 0 : -9,
    );
    expect(judged(table).result('antennaGain').value).toBe(100);
    expect(judged(table, { standard: 'gb14391' }).result('antennaGain').value).toBeCloseTo(
      (100 * (sin(57.5) - sin(7.5))) / (sin(60) - sin(5)),
      6,
    );
  });

  it.each([
    ['no table', null, 'There is no antenna table'],
    ['only the horizon', patternOf('gain', [0], () => 0), 'no point there'],
    ['no high elevations', patternOf('gain', steps(10, 40, 10), () => 0), 'from 40° to 60°'],
    ['a missing elevation', patternOf('gain', [10, 20, 40, 50], () => 0), 'from 20° to 40°'],
    ['half a turn', patternOf('gain', LOW, () => 0, steps(0, 180, 30)), 'for 180° after azimuth 180°'],
    ['one cut', patternOf('gain', LOW, () => 0, [0]), 'for 360°'],
  ])('cannot pass with %s', (_, table, reason) => {
    const outcome = judged(table, { standard: 'itu633' });
    for (const id of ['antennaGain', 'antennaAzimuthVariation'])
      expect(outcome.result(id)).toMatchObject({
        verdict: 'not-measured',
        reason: expect.stringContaining(reason),
      });
  });

  it('comes from EIRP only with a measured power', () => {
    const table = patternOf('eirp', LOW, () => 40);
    const verdictWith = (earlier: Step[]) => judged(table, {}, earlier).result('antennaGain').verdict;
    expect(verdictWith([])).toBe('not-measured');
    expect(verdictWith([stepAt('ambient', { power: 36 })])).toBe('pass');
    expect(verdictWith([stepAt('ambient', { power: 35.9 })])).toBe('fail');
  });

  it.each([
    [4, 'pass'],
    [4.1, 'fail'],
  ])('varies from 1.1 to %d dBi with azimuth under Rec. 633-1: %s', (peak, verdict) => {
    const table = patternOf('gain', LOW, (elevation, azimuth) =>
      elevation === 30 ? (azimuth === 90 ? peak : 1.1) : -2,
    );
    expect(judged(table, { standard: 'itu633' }).result('antennaAzimuthVariation').verdict).toBe(verdict);
  });
});

describe('EIRP of the second generation', () => {
  const ALL = steps(10, 85, 5);
  const run = (lifetimeDbm = 37) => [
    ...(['ambient', 'minimum', 'maximum'] as const).map((condition) => stepAt(condition, { power: 37 }, 2)),
    stepAt('lifetime', { power: lifetimeDbm }, 2),
  ];
  const steady = run();
  const shares = (table: AntennaTable, earlier = steady, options: Options = {}) => {
    const outcome = judged(table, { standard: 't018', ...options }, earlier);
    return ['eirp', 'eirpLowElevation'].map(
      (id) => `${outcome.result(id).value} ${outcome.result(id).verdict}`,
    );
  };

  it('follows Table 2.5', () => {
    expect(shares(patternOf('eirp', ALL, () => 34))).toEqual(['100 pass', '100 pass']);
    // 45 dBm is allowed at nine of the sixteen elevations, and 33 dBm at five.
    expect(shares(patternOf('eirp', ALL, () => 45))).toEqual(['56.25 fail', '100 pass']);
    expect(shares(patternOf('eirp', ALL, () => 33))).toEqual(['31.25 fail', '0 fail']);
  });

  it('needs more than 65 %, and spares an ELT(DT) the 90 %', () => {
    const table = patternOf('eirp', ALL, (_, azimuth) => (azimuth < 7 * 18 ? 20 : 40), steps(0, 342, 18));
    expect(shares(table, steady, { beacon: { type: 'ELT(DT)' } })).toEqual([
      '65 fail',
      'null not-applicable',
    ]);
  });

  it('takes the fall of power over the lifetime into account', () => {
    expect(
      shares(
        patternOf('eirp', ALL, () => 35),
        run(36),
      ),
    ).toEqual(['100 pass', '100 pass']);
    expect(
      shares(
        patternOf('eirp', ALL, () => 35),
        run(35.5),
      ),
    ).toEqual(['31.25 fail', '0 fail']);
    expect(
      shares(
        patternOf('gain', ALL, () => -2),
        run(35.5),
      ),
    ).toEqual(['31.25 fail', '0 fail']);
  });

  it('can fail, but not pass, without the tests at temperature', () => {
    expect(
      shares(
        patternOf('eirp', ALL, () => 40),
        steady.slice(0, 1),
      ),
    ).toEqual(['100 not-measured', '100 not-measured']);
    expect(
      shares(
        patternOf('eirp', ALL, () => 30),
        [],
      ),
    ).toEqual(['0 fail', '0 fail']);
  });

  it('needs every elevation of the table', () => {
    expect(shares(patternOf('eirp', steps(10, 80, 5), () => 40))).toEqual(['null not-measured', '100 pass']);
  });
});

it.each([
  [1.5, 'RHCP', 'pass'],
  [1.51, 'LHCP', 'fail'],
  [null, null, 'not-measured'],
] as const)('judges VSWR %s and polarisation %s: %s', (vswr, polarisation, verdict) => {
  const outcome = judged(null, { beacon: { antenna: { vswr, polarisation } } });
  expect(outcome.ids(verdict)).toEqual(expect.arrayContaining(['antennaPolarisation', 'antennaVswr']));
});

it('spares a fixed antenna the VSWR under C/S T.018 only', () => {
  const table = { ...patternOf('gain', LOW, () => 0), type: 'internal' as const };
  expect(judged(table, { standard: 't018' }).result('antennaVswr').verdict).toBe('not-applicable');
  expect(judged(table).result('antennaVswr').verdict).toBe('not-measured');
});
