import { decodeBits, encode, type EncodeRequest } from '../../coding/index.js';
import type { Beacon } from '../../inputs/beacon.js';
import type { Judging } from '../../inputs/plan.js';
import { DEFAULT_METHOD } from '../../measure/measurement.js';
import type { Result } from '../../standards/result.js';
import { assess, type Assessment } from '../assess.js';
import type {
  EventDetail,
  Observations,
  ObservedBurst,
  Procedure,
  ProcedureEvent,
  Setup,
} from '../observations.js';

export const CHANNEL_HZ = 406_031_000;
export const MINUTE = 60;
export const HOUR = 3600;
export const HOME = { latitude: 43.5, longitude: 1.5 };

export function bitsOf(fields: Partial<EncodeRequest> = {}): string {
  const identity = fields.protocol === 'elt-dt' ? { aircraftAddress: '000000' } : {};
  return encode({ generation: 1, countryCode: 227, ...identity, ...fields }).bits;
}

export function secondGenerationBits(fields: Partial<EncodeRequest> = {}): string {
  return encode({
    generation: 2,
    countryCode: 227,
    tac: 10_001,
    serialNumber: 7,
    beaconType: 'PLB',
    ...fields,
  }).bits;
}

export function flipped(bits: string, bit: number): string {
  return bits.slice(0, bit - 1) + (bits[bit - 1] === '1' ? '0' : '1') + bits.slice(bit);
}

type Values = ObservedBurst['values'];

export function gates(hertz: number): Values {
  return { frequency: hertz, frequencyS2: hertz, frequencyS3: hertz };
}

const GOOD: Record<1 | 2, Values> = {
  1: {
    power: 37,
    powerRiseTime: 0.001,
    preBurstPower: -30,
    burstDuration: 0.52,
    carrierDuration: 0.16,
    messageDuration: 0.36,
    bitRate: 400,
    phasePositive: 1.1,
    phaseNegative: -1.1,
    modulationSense: 1,
    modulationRiseTime: 120e-6,
    modulationFallTime: 120e-6,
    modulationSymmetry: 0.01,
    spuriousMargin: 7,
    ...gates(CHANNEL_HZ),
  },
  2: {
    power: 37,
    powerRiseTime: 2e-4,
    powerFallTime: 2e-4,
    interBurstPower: -30,
    burstDuration: 1,
    frequency: 406_050_000,
    shortTermStability: 1,
    chipRate: 38_400,
    preambleChipRate: 38_400,
    chipRateVariation: 0,
    preambleChipRateVariation: 0,
    iqOffset: 0.5,
    iqAmplitudeRatio: 1,
    evm: 1,
    spuriousMargin: 5,
    outOfBandPower: 0.2,
    preamble: 0,
    spreadingCode: 0,
  },
};
const GOOD_BITS = { 1: bitsOf(), 2: secondGenerationBits() };
const NO_NOISE: Values = Object.fromEntries(Object.keys({ ...GOOD[1], ...GOOD[2] }).map((id) => [id, 0]));

/** A conforming burst without noise. `values` are laid over the good ones; what is `unmeasured` is taken out. */
export function burstAt(timeS: number, changes: Partial<ObservedBurst> = {}): ObservedBurst {
  const generation = changes.generation ?? 1;
  const values = { ...GOOD[generation], ...changes.values };
  for (const id of Object.keys(changes.unmeasured ?? {})) delete values[id as keyof Values];
  return {
    generation,
    start: { timeS, dated: true, uncertaintyS: 0 },
    bits: GOOD_BITS[generation],
    bitsDoubt: null,
    selfTest: false,
    bounds: {},
    unmeasured: {},
    snrDb: 55,
    notes: [],
    step: 'step',
    attempt: 1,
    watchedSinceS: -Infinity,
    benchFault: null,
    chamberC: null,
    evidence: null,
    ...changes,
    values,
    noise: { ...NO_NOISE, ...changes.noise },
  };
}

export type Changes = Partial<ObservedBurst> | ((index: number, timeS: number) => Partial<ObservedBurst>);

export function burstsAt(times: number[], changes: Changes = {}): ObservedBurst[] {
  return times.map((timeS, i) => burstAt(timeS, typeof changes === 'function' ? changes(i, timeS) : changes));
}

export function timesOf(fromS: number, periods: number[]): number[] {
  let timeS = fromS;
  return [fromS, ...periods.map((period) => (timeS += period))];
}

/** Periods of 48 and 52 s and some between: a mean of 50 s and a deviation of about 1.5 s. */
export function series(count: number, changes: Changes = {}, fromS = 0): ObservedBurst[] {
  const periods = Array.from({ length: count - 1 }, (_, i) => [48, 52, 49, 51, 50, 50][i % 6]);
  return burstsAt(timesOf(fromS, periods), changes);
}

export function over(fromS: number, toS: number, changes: Changes = {}): ObservedBurst[] {
  return series(Math.floor((toS - fromS) / 50) + 1, changes, fromS);
}

export function at(timeS: number, detail: EventDetail): ProcedureEvent {
  return { timeS, ...detail };
}

export function action(
  timeS: number,
  type: 'activated' | 'deactivated' | 'cancelled' | 'self-test',
  uncertaintyS = 0,
): ProcedureEvent {
  return { timeS, type, uncertaintyS };
}

export function beaconOf(changes: Partial<Beacon> = {}): Beacon {
  return {
    maker: 'Maker',
    model: 'Model',
    serial: '1',
    type: 'EPIRB',
    generation: 1,
    channelHz: CHANNEL_HZ,
    temperatureClass: 2,
    hexId: null,
    coding: {},
    position: null,
    navigation: 'internal',
    rls: false,
    twoWay: false,
    sends3ld: false,
    lifetimeHours: null,
    submitted: null,
    supply: null,
    files: {},
    antenna: { vswr: null, polarisation: null },
    ...changes,
  };
}

export const BENCH: Setup = {
  source: 'instruments',
  simulated: true,
  laboratory: { name: null, address: null, engineer: null },
  equipment: [],
  pathLossDb: 30,
  shielded: true,
  untrustedClock: null,
  notes: [],
  uncertainty: {
    levelDb: 0.12,
    pathLossDb: 0.05,
    linearityDb: 0.1,
    referenceAccuracy: 1e-9,
    referenceStability: 1e-11,
    phaseRad: 0.002,
  },
};

export function procedureOf(kind: Procedure['kind'], changes: Partial<Procedure> = {}): Procedure {
  const condition = kind === 'electrical' || kind === 'recording' ? 'ambient' : kind;
  return {
    step: 'step',
    kind,
    condition,
    attempt: 1,
    status: 'complete',
    reason: null,
    startS: 0,
    endS: null,
    events: [],
    chamber: [],
    ...changes,
  };
}

export interface Options extends Partial<Procedure>, Partial<Judging> {
  beacon?: Partial<Beacon> | null;
  setup?: Partial<Setup>;
  typeApproval?: boolean;
  paperwork?: Partial<Observations['paperwork']>;
}

export interface Outcome extends Assessment {
  result(id: string, condition?: string): Result;
  /** Ids with this verdict, sorted. */
  ids(verdict: Result['verdict']): string[];
}

export function judgeRun(procedures: Procedure[], bursts: ObservedBurst[], options: Options = {}): Outcome {
  const generation = bursts.at(0)?.generation ?? 1;
  const {
    standard = generation === 1 ? 't001' : 't018',
    decisionRule = 'simple',
    limits = {},
    methodLimits = {},
  } = options;
  const observations: Observations = {
    beacon: options.beacon === null ? null : beaconOf({ generation, ...options.beacon }),
    channelHz: null,
    setup: {
      ...BENCH,
      source: procedures[0].kind === 'recording' ? 'recording' : 'instruments',
      ...options.setup,
    },
    typeApproval: options.typeApproval ?? false,
    procedures,
    bursts,
    paperwork: { antenna: null, oscillator: null, answers: [], ...options.paperwork },
  };
  const assessment = assess(
    observations,
    { standard, decisionRule, limits, methodLimits, method: DEFAULT_METHOD },
    (burst) => decodeBits(burst.bits!, { generation: burst.generation, selfTest: burst.selfTest, standard }),
  );
  return {
    ...assessment,
    result(id, condition) {
      const found = assessment.results.filter(
        (result) => result.id === id && (!condition || result.condition === condition),
      );
      if (found.length !== 1) throw new Error(`${found.length} results have the id ${id}.`);
      return found[0];
    },
    ids: (verdict) =>
      assessment.results
        .filter((result) => result.verdict === verdict)
        .map(({ id }) => id)
        .sort(),
  };
}

/** Judges a run of one procedure. */
export function judged(kind: Procedure['kind'], bursts: ObservedBurst[], options: Options = {}): Outcome {
  return judgeRun([procedureOf(kind, options)], bursts, options);
}
