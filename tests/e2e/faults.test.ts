import { describe, expect, test } from 'vitest';
import { FAULTS, type SimulatorOptions } from '../../instruments/simulator/index.js';
import { RESULT_IDS } from '../../src/standards/catalogue.js';
import type { Result } from '../../src/standards/result.js';
import { declaredBeacon, startTrial, type Trial } from '../support/simulated-trial.js';

type Script = (trial: Trial) => Promise<Result[]>;

const HOUR_S = 3600;
const activate = (trial: Trial) => () =>
  trial.act({ type: 'activate' }, { type: 'activated', uncertaintyS: 0 });

async function warmUp(trial: Trial) {
  await activate(trial)();
  await trial.bench.clock.sleep(900);
}

const electrical =
  (count: number): Script =>
  async (trial) => {
    await warmUp(trial);
    await trial.listen({ count });
    return trial.judge('electrical');
  };

const atTemperature =
  (condition: string, celsius: number): Script =>
  async (trial) => {
    await trial.soak(celsius);
    await warmUp(trial);
    await trial.listen({ count: 1 });
    return trial.judge('electrical', condition);
  };

const fromActivation =
  (kind: 'activation' | 'schedule' | 'electrical', count: number): Script =>
  async (trial) => {
    await trial.listen({ count }, activate(trial));
    return trial.judge(kind);
  };

const selfTest: Script = async (trial) => {
  await trial.listen({ count: 3 }, () =>
    trial.act({ type: 'self-test' }, { type: 'self-test', uncertaintyS: 0 }),
  );
  return trial.judge('self-test', 'self-test');
};

const mismatch: Script = async (trial) => {
  await activate(trial)();
  for (const load of ['open', 'short', 'vswr-3'] as const) {
    await trial.act({ type: 'connect-load', load }, { type: 'load', load });
    await trial.bench.clock.sleep(900);
  }
  await trial.listen({ count: 1 });
  return trial.judge('vswr', 'vswr');
};

const cancellation: Script = async (trial) => {
  await trial.listen({ count: 1 }, activate(trial));
  await trial.listen({ count: 12 }, () =>
    trial.act({ type: 'cancel' }, { type: 'cancelled', uncertaintyS: 0 }),
  );
  return trial.judge('cancellation');
};

const forced: Script = async (trial) => {
  const trigger = () => trial.act({ type: 'force-transmission' }, { type: 'forced', uncertaintyS: 0 });
  trial.note({
    type: 'transmission',
    ...(await trial.bench.timeTransmission({ timeoutS: 60, maxS: 60, trigger }))!,
  });
  return trial.judge('continuous-transmission');
};

const withdraw = (trial: Trial) => trial.act({ type: 'withdraw-position' }, { type: 'position-withdrawn' });

const withoutPosition: Script = async (trial) => {
  await withdraw(trial);
  await trial.listen({ count: 1 }, activate(trial));
  return trial.judge('position');
};

/** Listens only around the moments that decide. */
const withPosition =
  (fixS: number, retained: boolean): Script =>
  async (trial) => {
    const position = trial.beacon.position!;
    await trial.act({ type: 'give-position', ...position }, { type: 'position-given', position });
    await trial.bench.clock.sleep(1);
    await activate(trial)();
    await trial.bench.clock.sleep(fixS - 110);
    await trial.listen({ count: retained ? 3 : 5 });
    if (retained) {
      await withdraw(trial);
      await trial.bench.clock.sleep(4 * HOUR_S + 50);
      await trial.listen({ count: 8 });
    }
    return trial.judge('position');
  };

async function shock(trial: Trial) {
  await trial.soak(22);
  trial.note({ type: 'shock', fromC: 22, toC: -8 });
  await trial.act({ type: 'shock-and-activate', celsius: -8 }, { type: 'activated', uncertaintyS: 0 });
  await trial.bench.clock.sleep(900);
  await trial.listen({ forS: 2 * HOUR_S });
}

const thermalShock: Script = async (trial) => {
  await shock(trial);
  return trial.judge('thermal-shock', 'thermal-shock');
};

/** The start of the profile: too little for a pass, but enough for a value and for a failure. */
const ramp: Script = async (trial) => {
  await trial.soak(-20);
  await warmUp(trial);
  const event = { type: 'ramp', fromC: -20, toC: 55, rateCPerHour: 5 } as const;
  await trial.act({ type: 'set-chamber', celsius: 55, rateCPerHour: 5 }, event);
  await trial.bench.clock.sleep(HOUR_S);
  await trial.listen({ count: 19 });
  return trial.judge('gradient', 'gradient');
};

const lifetime =
  (unheardHours: number): Script =>
  async (trial) => {
    await trial.act({ type: 'fresh-battery' }, { type: 'fresh-battery' });
    await trial.soak(-20);
    await activate(trial)();
    await trial.bench.clock.sleep(unheardHours * HOUR_S);
    await trial.listen({ forS: (trial.beacon.lifetimeHours! - unheardHours) * HOUR_S });
    return trial.judge('lifetime', 'lifetime');
  };

const papers =
  (kind: 'antenna' | 'frequency-budget', count = 0): Script =>
  async (trial) => {
    await warmUp(trial);
    await trial.listen({ count });
    return trial.judge('electrical', 'ambient', { papers: kind });
  };

interface Group {
  name: string;
  beacon?: SimulatorOptions;
  script: Script;
  faults: string;
  /** Results that physics or the standard's own overlap makes fail with a fault. */
  also?: Record<string, string[]>;
  /** The script is too short for a pass: a beacon just inside must show a value within the limit. */
  partial?: boolean;
}

/** Where only times and frequencies matter, the counter alone is many times faster. */
const COUNTER_ONLY = { instruments: { analyzer: null } };
const TRACKING = { type: 'ELT(DT)', sends3ld: true } as const;
const SECOND = { generation: 2 } as const;
const staged = (stage: string) =>
  ['Period', 'Shortest', 'Longest', 'Deviation'].map((name) => `schedule${stage}${name}`).join(' ');
const LONGEST_TOO = {
  scheduleIntermediatePeriod: ['scheduleIntermediateLongest'],
  scheduleFinalPeriod: ['scheduleFinalLongest'],
};

const GROUPS: Group[] = [
  {
    name: 'one burst',
    script: electrical(1),
    faults: `channel power powerRiseTime preBurstPower burstDuration carrierDuration messageDuration bitRate
      phasePositive phaseNegative modulationSense modulationRiseTime modulationFallTime modulationSymmetry
      spuriousMargin nominalFrequency bitSync frameSync bch1 bch2 hexId codingRules declaredCoding positionError`,
  },
  {
    name: 'one burst of an ELT(DT)',
    beacon: { type: 'ELT(DT)' },
    script: electrical(1),
    faults: 'power powerRiseTime bitRate modulationRiseTime codingRules declaredCoding positionError',
    also: { codingRules: ['declaredCoding'] },
  },
  {
    name: 'one burst with RLS',
    beacon: { rls: true },
    script: electrical(1),
    faults: 'bitRate codingRules declaredCoding',
  },
  {
    name: 'one short burst under itu633',
    beacon: { standard: 'itu633' },
    script: electrical(1),
    faults: 'burstDuration messageDuration nominalFrequency codingRules declaredCoding',
  },
  { name: 'a series with I/Q', script: electrical(19), faults: 'shortTermStability residualVariation' },
  {
    name: 'a series',
    beacon: COUNTER_ONLY,
    script: electrical(19),
    faults: 'meanSlope repetitionMin repetitionMax repetitionMean repetitionDeviation',
  },
  { name: 'cold', script: atTemperature('minimum', -20), faults: 'power@minimum' },
  { name: 'hot', script: atTemperature('maximum', 55), faults: 'phasePositive@maximum' },
  { name: 'mismatched', script: mismatch, faults: 'modulationSymmetry@vswr' },
  { name: 'shocked', beacon: COUNTER_ONLY, script: thermalShock, faults: 'meanSlope@thermal-shock' },
  { name: 'ramping', beacon: COUNTER_ONLY, script: ramp, faults: 'meanSlope@gradient', partial: true },
  { name: 'drained', script: lifetime(23.85), faults: 'lifetime power@lifetime', partial: true },
  { name: 'self-test', script: selfTest, faults: 'selfTestBursts selfTestPosition burstDuration@self-test' },
  { name: 'self-test with 3LD', beacon: TRACKING, script: selfTest, faults: 'selfTest3ld' },
  { name: 'activation', script: fromActivation('activation', 1), faults: 'firstBurstDelay' },
  {
    name: 'activation of an ELT(DT)',
    beacon: TRACKING,
    script: fromActivation('activation', 1),
    faults: 'firstBurstDelay',
  },
  { name: 'forced', script: forced, faults: 'continuousTransmission' },
  { name: 'no position', script: withoutPosition, faults: 'positionDefault' },
  { name: 'first fix', script: withPosition(600, false), faults: 'firstFixTime' },
  { name: 'position withdrawn', script: withPosition(130, true), faults: 'positionRetention' },
  {
    name: 'cancellation',
    beacon: TRACKING,
    script: cancellation,
    faults: 'cancellationDelay cancellationCount cancellationPeriod cancellationMessage',
    also: { cancellationMessage: ['hexId'] },
  },
  {
    name: 'ELT(DT) schedule',
    beacon: { type: 'ELT(DT)', ...COUNTER_ONLY },
    script: fromActivation('schedule', 61),
    faults: `scheduleInitialPeriod scheduleIntermediatePeriod ${staged('Final')}`,
    also: { scheduleFinalPeriod: LONGEST_TOO.scheduleFinalPeriod },
  },
  {
    name: 'ELT(DT) periods',
    beacon: { type: 'ELT(DT)', ...COUNTER_ONLY },
    script: fromActivation('electrical', 19),
    faults: 'schedulePeriod',
  },
  {
    name: '3LD schedule',
    beacon: TRACKING,
    script: fromActivation('schedule', 27),
    partial: true,
    faults: 'schedule3ldOrder schedule3ldDelay',
  },
  {
    name: 'one burst of the second generation',
    beacon: SECOND,
    script: electrical(1),
    faults: `frequency shortTermStability chipRate preambleChipRate chipRateVariation preambleChipRateVariation
      iqOffset iqAmplitudeRatio evm burstDuration powerRiseTime powerFallTime interBurstPower spuriousMargin
      outOfBandPower preamble spreadingCode spreadingMode bch hexId codingRules declaredCoding positionError`,
  },
  {
    name: 'rotating fields',
    beacon: { ...SECOND, rls: true },
    script: fromActivation('electrical', 2),
    faults: 'rotatingFieldOrder',
  },
  {
    name: 'second-generation activation',
    beacon: SECOND,
    script: fromActivation('activation', 1),
    faults: 'firstBurstDelay',
  },
  {
    name: 'second-generation schedule',
    beacon: { ...SECOND, instruments: { analyzer: 'DSA815', counter: null } },
    script: fromActivation('schedule', 115),
    faults: `scheduleInitialPeriod ${staged('Intermediate')} ${staged('Final')}`,
    also: LONGEST_TOO,
  },
  { name: 'antenna', script: papers('antenna'), faults: 'antennaGain antennaVswr antennaPolarisation' },
  {
    name: 'antenna under itu633',
    beacon: { standard: 'itu633' },
    script: papers('antenna'),
    faults: 'antennaGain antennaAzimuthVariation',
  },
  {
    name: 'second-generation antenna',
    beacon: SECOND,
    script: papers('antenna'),
    faults: 'eirp eirpLowElevation',
    partial: true,
  },
  ...(['t001', 'gb14391'] as const).map((standard) => ({
    name: `five years under ${standard}`,
    beacon: { standard, ...COUNTER_ONLY },
    script: papers('frequency-budget', 1),
    faults: 'frequencyBudget',
    partial: true,
  })),
];

/** These faults show in the result that covers both the burst and its preamble. */
const RESULT_OF: Record<string, string> = {
  preambleChipRate: 'chipRate',
  preambleChipRateVariation: 'chipRateVariation',
};
/** These set a trait that another fault of their group sets too. */
const CLASHING =
  /^(messageDuration|preambleChip|chipRateVariation|outOfBand|repetition|antennaAzimuth|eirpLow)|(Shortest|Longest)$/;
const TCXO_FAULTS = FAULTS.filter((fault) => fault.startsWith('tcxo'));

const faultsOf = (group: Group) => group.faults.split(/\s+/);
const failures = (results: Result[]) =>
  results.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id);

describe.each(GROUPS)('$name', (group) => {
  const resultsWith = async (...faults: string[]) =>
    group.script(await startTrial({ ...group.beacon, faults }));
  // One beacon that is just inside every limit at once is the harder case, and the quicker.
  let marginal: Promise<Result[]> | undefined;
  function resultsInside(fault: string) {
    if (CLASHING.test(fault)) return resultsWith(`${fault}:inside`);
    const compatible = faultsOf(group).filter((each) => !CLASHING.test(each));
    return (marginal ??= resultsWith(...compatible.map((each) => `${each}:inside`)));
  }

  test.each(faultsOf(group))('%s fails just outside its limit, and passes just inside', async (fault) => {
    const id = RESULT_OF[fault] ?? fault.split('@')[0];
    const outside = await resultsWith(fault);
    const own = JSON.stringify(outside.find((result) => result.id === id));
    expect(failures(outside).sort(), own).toEqual([id, ...(group.also?.[id] ?? [])].sort());

    const inside = await resultsInside(fault);
    const result = inside.find((each) => each.id === id)!;
    expect(failures(inside)).toEqual([]);
    if (!group.partial) expect(result.verdict, JSON.stringify(result)).toBe('pass');
    else if (result.limit) expect(result.margin).toBeGreaterThan(0);
    else expect(result.observed).toBe(result.expected);
  });
});

test('each TCXO fault fails just outside its limit, and passes just inside', async () => {
  // They differ in the maker's table alone, so one gradient test serves them all.
  const trial = await startTrial(COUNTER_ONLY);
  await trial.soak(-20);
  await warmUp(trial);
  await trial.listen({ forS: HOUR_S });
  for (const [fromC, toC] of [
    [-20, 55],
    [55, -20],
  ]) {
    await trial.act(
      { type: 'set-chamber', celsius: toC, rateCPerHour: 5 },
      { type: 'ramp', fromC, toC, rateCPerHour: 5 },
    );
    await trial.listen({ forS: 15 * HOUR_S });
    trial.note({ type: 'hold', celsius: toC });
    await trial.listen({ forS: 2 * HOUR_S });
  }
  async function verdicts(faults: string[]) {
    const declared = await declaredBeacon({ faults });
    const results = trial.judge('gradient', 'gradient', { papers: 'frequency-budget', declared });
    return TCXO_FAULTS.map((fault) => results.find(({ id }) => id === fault)?.verdict);
  }
  expect(await verdicts(TCXO_FAULTS.map((fault) => `${fault}:inside`))).toEqual(Array(5).fill('pass'));
  for (const faults of [0, 1].map((half) => TCXO_FAULTS.filter((_, index) => index % 2 === half))) {
    expect(await verdicts(faults)).toEqual(TCXO_FAULTS.map((id) => (faults.includes(id) ? 'fail' : 'pass')));
  }
});

test('every result has a fault, and every fault is tried here', () => {
  expect(RESULT_IDS.filter((id) => !FAULTS.includes(id))).toEqual([]);
  expect(FAULTS.filter((fault) => ![...GROUPS.flatMap(faultsOf), ...TCXO_FAULTS].includes(fault))).toEqual(
    [],
  );
});

test('a slope of 1.5 ppb/min in thermal shock passes t001 and fails gb14391', async () => {
  const trial = await startTrial({ ...COUNTER_ONLY, faults: ['meanSlope@thermal-shock=1.5'] });
  await shock(trial);
  const slope = (standard: 't001' | 'gb14391') =>
    trial.judge('thermal-shock', 'thermal-shock', { standard }).find(({ id }) => id === 'meanSlope');
  expect(slope('t001')).toMatchObject({ verdict: 'pass', value: expect.closeTo(1.5, 1) });
  expect(slope('gb14391')).toMatchObject({ verdict: 'fail' });
});
