import { describe, expect, test } from 'vitest';
import { BCH_1, BCH_2 } from '../coding/bch.js';
import { encode } from '../coding/index.js';
import {
  action,
  at,
  bitsOf,
  burstAt,
  burstsAt,
  flipped,
  gates,
  HOME,
  judged,
  judgeRun,
  procedureOf,
  secondGenerationBits,
  series,
} from './testing/runs.js';

const SELF_TEST = { bits: bitsOf({ selfTest: true }), selfTest: true };
const doubt = { bitsDoubt: 'The signal is weak.' };

describe('exact checks', () => {
  test.each([
    [3, 'bitSync'],
    [20, 'frameSync'],
    [90, 'bch1'],
    [140, 'bch2'],
  ])('a wrong bit %i fails %s, unless the capture is in doubt', (bit, id) => {
    const bits = flipped(bitsOf(), bit);
    expect(
      judged(
        'electrical',
        series(19, (i) => (i === 5 ? { bits } : {})),
      ).ids('fail'),
    ).toEqual([id]);
    const poor = judged('recording', [burstAt(0, { bits, ...doubt })]);
    expect(poor.ids('fail')).toEqual([]);
    expect(poor.result(id)).toMatchObject({ verdict: 'not-measured', reason: doubt.bitsDoubt });
  });

  test('doubtful bits that pass BCH are evidence, either way', () => {
    const { hexId } = encode({ generation: 1, countryCode: 227 });
    expect(judged('recording', series(19, doubt), { beacon: { hexId } }).verdict).toBe('pass');
    expect(
      judged('recording', series(19, doubt), { beacon: { hexId: '1C6C00000000000' } }).result('hexId'),
    ).toMatchObject({ verdict: 'fail', observed: hexId });
  });

  test('a short message, and Rec. 633-1, have no BCH-2', () => {
    expect(
      judged('recording', [burstAt(0, { bits: bitsOf({ protocol: 'test-user' }) })]).result('bch2').verdict,
    ).toBe('not-applicable');
    expect(
      judged('recording', [burstAt(0, { bits: flipped(bitsOf(), 140) })], { standard: 'itu633' }).result(
        'bch2',
      ).verdict,
    ).toBe('not-applicable');
  });

  test('a broken coding rule fails with its bits and clause', () => {
    const data = flipped(bitsOf(), 107).slice(0, 132);
    const result = judged('recording', [burstAt(0, { bits: data + BCH_2.parity(data.slice(106)) })]).result(
      'codingRules',
    );
    expect(result).toMatchObject({
      verdict: 'fail',
      observed: expect.stringContaining('107'),
      reason: expect.stringContaining('C/S T.001'),
    });
  });

  test('declared fields are compared', () => {
    const verdict = (countryCode: number) =>
      judged('electrical', series(2), { beacon: { coding: { countryCode } } }).result('declaredCoding')
        .verdict;
    expect([verdict(227), verdict(228)]).toEqual(['pass', 'fail']);
  });

  test('a declared field that no burst carries is not taken as right', () => {
    const beacon = { coding: { rotatingOperator: 'ZGA' } };
    const [plain, with3ld] = [{}, { rotatingOperator: 'ZGA' }].map((fields) =>
      bitsOf({ protocol: 'elt-dt', ...fields }),
    );
    expect(
      judged('electrical', series(2, { bits: plain }), { beacon }).result('declaredCoding').verdict,
    ).toBe('not-measured');
    expect(
      judged(
        'electrical',
        series(2, (i) => ({ bits: i ? with3ld : plain })),
        { beacon },
      ).result('declaredCoding').verdict,
    ).toBe('pass');
  });

  test('an outdated format is a warning, but fails a type approval', () => {
    const data = flipped(bitsOf(), 25).slice(0, 85);
    const bursts = [burstAt(0, { bits: `${data}${BCH_1.parity(data.slice(24))}110111` })];
    const inField = judged('recording', bursts);
    expect(inField.result('codingRules').verdict).toBe('pass');
    expect(inField.warnings).toContainEqual(expect.stringMatching(/short/i));
    expect(judged('electrical', bursts, { typeApproval: true }).result('codingRules').verdict).toBe('fail');
  });

  // One second of latitude is 30.9 m.
  test.each([
    [12, 'pass'],
    [20, 'fail'],
  ])('a position %i" off: %s', (seconds, verdict) => {
    const bits = bitsOf({ position: { ...HOME, latitude: HOME.latitude + seconds / 3600 } });
    const result = judged('electrical', series(2, { bits }), { beacon: { position: HOME } }).result(
      'positionError',
    );
    expect(result).toMatchObject({ verdict, limit: { max: 500 } });
    expect(result.value).toBeCloseTo(seconds * 30.86, 0);
  });

  test('a second-generation fix may be off 5 % of the time', () => {
    const [near, far] = [0, 0.001].map((off) =>
      secondGenerationBits({ position: { ...HOME, latitude: HOME.latitude + off } }),
    );
    const verdict = (strays: number, count = 20) =>
      judged(
        'electrical',
        series(count, (i) => ({ generation: 2, bits: i < strays ? far : near })),
        { beacon: { position: HOME } },
      ).result('positionError').verdict;
    expect([verdict(1), verdict(2)]).toEqual(['pass', 'fail']);
    expect([verdict(1, 19), verdict(2, 19)]).toEqual(['not-measured', 'fail']);
  });

  test('an undeclared Hex ID must still be one and the same', () => {
    const bursts = series(19, (i) => (i === 7 ? { bits: bitsOf({ countryCode: 228 }) } : {}));
    expect(judged('electrical', bursts).ids('fail')).toEqual(['hexId']);
  });

  test('an ELT(DT) must send its own protocol, and no cancellation while it is activated', () => {
    const verdict = (bits: string) =>
      judged('electrical', [burstAt(0, { bits })], { beacon: { type: 'ELT(DT)' } }).result('codingRules')
        .verdict;
    const messages = [
      bitsOf({ protocol: 'elt-dt' }),
      bitsOf(),
      bitsOf({ protocol: 'elt-dt', cancellation: true }),
    ];
    expect(messages.map(verdict)).toEqual(['pass', 'fail', 'fail']);
  });
});

describe('self-test', () => {
  const events = [action(0, 'self-test'), at(110, { type: 'silence', fromS: 3 })];

  test('one burst, then silence, passes', () => {
    expect(judged('self-test', [burstAt(2, SELF_TEST)], { events }).verdict).toBe('pass');
    expect(judged('self-test', [burstAt(2, SELF_TEST)], { events: [events[0]] }).ids('not-measured')).toEqual(
      ['selfTestBursts'],
    );
  });

  test.each([
    ['selfTestBursts', burstsAt([2, 52], SELF_TEST)],
    ['frameSync', [burstAt(2)]],
    ['selfTestPosition', [burstAt(2, { selfTest: true, bits: bitsOf({ selfTest: true, position: HOME }) })]],
  ])('%s can fail', (id, bursts) => {
    expect(judged('self-test', bursts, { events }).ids('fail')).toEqual([id]);
  });

  test('it must give the Hex ID of the activated beacon', () => {
    const verdict = (countryCode: number) =>
      judgeRun(
        [procedureOf('self-test', { step: 'self-test', events }), procedureOf('electrical')],
        [
          burstAt(2, { step: 'self-test', selfTest: true, bits: bitsOf({ selfTest: true, countryCode }) }),
          ...series(19, {}, 1000),
        ],
      ).verdict;
    expect([verdict(227), verdict(228)]).toEqual(['pass', 'incomplete']);
  });

  test.each([
    ['gb14391', 'test-user', 'pass'],
    ['gb14391', 'standard-test', 'fail'],
    ['t001', 'test-user', 'fail'],
  ] as const)('under %s, a position in the protocol %s: %s', (standard, protocol, verdict) => {
    const bursts = [
      burstAt(2, { selfTest: true, bits: bitsOf({ protocol, selfTest: true, position: HOME }) }),
    ];
    expect(judged('self-test', bursts, { events, standard }).result('selfTestPosition').verdict).toBe(
      verdict,
    );
  });

  test('a user-location position shows even if the burst stops at bit 112', () => {
    const bits = bitsOf({ protocol: 'test-user', selfTest: true, position: HOME }).slice(0, 112);
    const outcome = judged('self-test', [burstAt(2, { selfTest: true, bits })], { events });
    expect(outcome.result('selfTestPosition').verdict).toBe('fail');
  });

  test('a long message may be cut to 112 bits, and under Rec. 633-1 it must be', () => {
    const cut = burstAt(2, {
      selfTest: true,
      bits: SELF_TEST.bits.slice(0, 112),
      values: { burstDuration: 0.4404, messageDuration: 0.28 },
    });
    expect(judged('self-test', [cut], { events }).verdict).toBe('pass');
    const duration = (burst: typeof cut) =>
      judged('self-test', [burst], { events, standard: 'itu633' }).result('burstDuration').verdict;
    expect([duration(cut), duration(burstAt(2, SELF_TEST))]).toEqual(['pass', 'fail']);
  });

  test('an activated beacon may not send one', () => {
    expect(
      judged(
        'electrical',
        series(19, (i) => (i === 3 ? SELF_TEST : {})),
      ).ids('fail'),
    ).toEqual(['frameSync']);
  });

  test('in a recording it is judged apart, and stays out of the series', () => {
    const outcome = judged('recording', [
      ...series(19),
      burstAt(70, { ...SELF_TEST, values: { power: 34, ...gates(406_031_500) } }),
    ]);
    expect(outcome.results.filter(({ verdict }) => verdict === 'fail')).toMatchObject([
      { id: 'power', condition: 'self-test' },
    ]);
    expect(outcome.ids('not-measured')).toEqual([]);
  });

  test('a recorded self-test with a position may be a GNSS self-test', () => {
    const outcome = judged('recording', [
      burstAt(0, { selfTest: true, bits: bitsOf({ selfTest: true, position: HOME }) }),
    ]);
    expect(outcome.verdict).toBe('incomplete');
    expect(outcome.result('selfTestPosition').verdict).toBe('not-applicable');
  });

  test.each([1, 2] as const)(
    'on the production line one good burst of generation %i passes',
    (generation) => {
      const burst = burstAt(2, generation === 1 ? SELF_TEST : { generation, selfTest: true });
      expect(judged('production', [burst]).verdict).toBe('pass');
      expect(judged('production', [burstAt(2, { generation })]).ids('fail')).toEqual([
        generation === 1 ? 'frameSync' : 'spreadingMode',
      ]);
    },
  );

  test("on the production line the frequency is judged, by the maker's limits too", () => {
    const bursts = [burstAt(2, { ...SELF_TEST, values: gates(406_031_600) })];
    const limits = { frequency: { max: 406_031_500 }, nominalFrequency: { max: 406_031_500 } };
    const failures = judged('production', bursts, { limits }).results.filter(
      ({ verdict }) => verdict === 'fail',
    );
    expect(failures).toMatchObject([
      { id: 'frequency', limitSource: 'maker' },
      { id: 'nominalFrequency', limitSource: 'maker' },
    ]);
  });
});
