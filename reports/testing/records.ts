import type { Procedure } from '../../src/assess/observations.js';
import { decodeBits, encode } from '../../src/coding/index.js';
import { DEFAULT_METHOD, type BurstTraces } from '../../src/measure/measurement.js';
import type { RecordedBurst, RunRecord } from '../../src/record/record.js';
import { QUANTITIES, type ResultId } from '../../src/standards/catalogue.js';
import { blankResult, judge } from '../../src/standards/judge.js';
import type { Contribution, Limit, Result } from '../../src/standards/result.js';

/** Records built by hand, so that a test states every value that it expects on the page. */
export const START_S = Date.parse('2026-03-02T09:00:00Z') / 1000;
const CHANNEL_HZ = 406_031_000;

const { bits } = encode({ generation: 1, protocol: 'standard-test', countryCode: 227 });
export const MESSAGE = decodeBits(bits, { generation: 1 });

function criterion(id: ResultId, limit: Limit | null) {
  return { id, ...QUANTITIES[id], clause: 'C/S T.001 2.3', limit };
}

/** `u` is a standard uncertainty, or a whole budget. */
export function measured(
  id: ResultId,
  value: number,
  limit: Limit,
  u: number | Contribution[],
  more: Partial<Result> = {},
): Result {
  const budget = typeof u === 'number' ? [{ source: 'noise of the capture', standard: u }] : u;
  return { ...judge({ value, budget }, criterion(id, limit), 'ambient', 'simple'), burst: 0, ...more };
}

export function unmeasured(id: ResultId, reason: string): Result {
  return { ...blankResult(criterion(id, null), 'ambient'), reason };
}

export function procedure(more: Partial<Procedure> = {}): Procedure {
  return {
    step: 'electrical',
    kind: 'electrical',
    condition: 'ambient',
    attempt: 1,
    status: 'complete',
    reason: null,
    startS: START_S,
    endS: START_S + 950,
    events: [],
    chamber: [],
    ...more,
  };
}

export function burst(index: number, more: Partial<RecordedBurst> = {}): RecordedBurst {
  const timeS = START_S + 50 * index + Math.sin(index * 2.4);
  const frequency = CHANNEL_HZ + 120 + 3 * Math.sin(index / 40) + 0.1 * Math.sin(index * 1.7);
  return {
    generation: 1,
    start: { timeS, dated: true, uncertaintyS: 1e-4 },
    time: new Date(timeS * 1000).toISOString(),
    bits,
    bitsDoubt: null,
    selfTest: false,
    message: MESSAGE,
    noise: {},
    bounds: {},
    unmeasured: {},
    snrDb: 55,
    notes: [],
    step: 'electrical',
    attempt: 1,
    condition: 'ambient',
    watchedSinceS: START_S,
    benchFault: null,
    chamberC: null,
    evidence: null,
    ...more,
    values: {
      power: 37 + 0.05 * Math.sin(index),
      powerRiseTime: 1.2e-3,
      burstDuration: 0.5201,
      bitRate: 400.02,
      phasePositive: 1.1,
      phaseNegative: -1.1,
      spuriousMargin: 8.2,
      frequency,
      frequencyS2: frequency,
      frequencyS3: frequency + 0.01,
      ...more.values,
    },
  };
}

function curve(from: number, to: number, valueAt: (x: number) => number) {
  const x = Array.from({ length: 500 }, (_, index) => from + ((to - from) * index) / 499);
  return { x, y: x.map(valueAt) };
}

export const TRACES: BurstTraces = {
  envelope: curve(-0.02, 0.54, (time) => (time < 0 || time > 0.52 ? -70 : 0)),
  powerRise: curve(-0.003, 0.002, (time) => 1 / (1 + Math.exp(-3660 * (time + 6e-4)))),
  phase: curve(0.158, 0.18, (time) =>
    time < 0.16 ? 0 : 1.1 * Math.tanh(8 * Math.sin(800 * Math.PI * time)),
  ),
  risingEdge: curve(-3e-4, 3e-4, (time) => 1.1 * Math.tanh(time / 5e-5)),
  fallingEdge: curve(-3e-4, 3e-4, (time) => -1.1 * Math.tanh(time / 5e-5)),
  spectrum: curve(-31e3, 69e3, (offset) => -25 * Math.log10(1 + Math.abs(offset) / 200)),
  mask: { x: [-31e3, -3e3, -3e3, 3e3, 3e3, 69e3], y: [-20, -20, 0, 0, -20, -20] },
};

export function record(more: Partial<RunRecord> = {}): RunRecord {
  return {
    formatVersion: 1,
    verdict: 'pass',
    id: '20260302-090000-ab12',
    simulated: false,
    software: { name: 'bench406', version: '1.2.3' },
    plan: 'electrical',
    standard: { id: 't001', title: 'C/S T.001 Issue 4 Revision 12' },
    judging: {
      standard: 't001',
      decisionRule: 'simple',
      method: DEFAULT_METHOD,
      limits: {},
      methodLimits: {},
    },
    startedAt: '2026-03-02T09:00:00.000Z',
    finishedAt: '2026-03-02T09:15:50.000Z',
    beacon: {
      maker: 'Example Marine',
      model: 'EM-406',
      serial: '000123',
      type: 'EPIRB',
      generation: 1,
      channelHz: CHANNEL_HZ,
      temperatureClass: 2,
      hexId: MESSAGE.hexId,
      coding: {},
      position: null,
      navigation: 'none',
      rls: false,
      twoWay: false,
      sends3ld: false,
      lifetimeHours: 24,
      submitted: null,
      supply: null,
      files: {},
      antenna: { vswr: null, polarisation: null },
    },
    channelHz: CHANNEL_HZ,
    setup: {
      source: 'instruments',
      simulated: false,
      laboratory: { name: 'Example Laboratory', address: null, engineer: null },
      equipment: [
        {
          role: 'analyzer',
          maker: 'Keysight',
          model: 'N9020A',
          serial: 'MY0001',
          firmware: 'A.14',
          resource: 'TCPIP::analyzer.invalid::INSTR',
          calibrationDue: '2026-11-30',
        },
      ],
      pathLossDb: 40,
      shielded: true,
      uncertainty: {
        levelDb: 0.1,
        pathLossDb: 0.05,
        linearityDb: null,
        referenceAccuracy: 1e-9,
        referenceStability: 1e-11,
        phaseRad: null,
      },
      untrustedClock: null,
      notes: [],
    },
    procedures: [procedure()],
    bursts: Array.from({ length: 19 }, (_, index) => burst(index)),
    results: [
      measured('power', 37.05, { min: 35, max: 39 }, 0.11),
      measured('powerRiseTime', 1.2e-3, { max: 5e-3, exclusive: true }, 1e-5),
      measured('phasePositive', 1.1, { min: 1, max: 1.2 }, 0.002),
      measured('phaseNegative', -1.1, { min: -1.2, max: -1 }, 0.002),
      measured('spuriousMargin', 8.2, { min: 0 }, 0.2),
      measured('nominalFrequency', CHANNEL_HZ + 120.62, { min: 406_030_000, max: 406_032_000 }, 0.4),
      measured('meanSlope', 0.21, { min: -1, max: 1 }, 0.005),
      measured('repetitionMin', 48.14, { min: 47.5 }, 2e-4),
      measured('repetitionMax', 51.86, { max: 52.5 }, 2e-4),
    ],
    clauses: [],
    paperwork: { antenna: null, oscillator: null, answers: [] },
    traces: [{ burst: 0, traces: TRACES }],
    warnings: [],
    manifestSha256: '0123456789abcdef'.repeat(4),
    ...more,
  };
}

/** One transparent pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNkYPhfDwAChwGA60e6kgAAAABJRU5ErkJggg==',
  'base64',
);

export const ODD_TEXT = `__proto__ Маяк示位标\0\u202E한😀\uD800e${'\u0301'.repeat(40)} ${'W'.repeat(300)} ${'line\n'.repeat(80)}`;

/** With ODD_TEXT wherever a user's text can stand. */
export function oddRecord(): RunRecord {
  const { beacon, setup, results } = record();
  const text = ODD_TEXT;
  const words = {
    title: text,
    condition: text,
    clause: text,
    reason: text,
    note: text,
    observed: text,
    expected: text,
  };
  return record({
    verdict: 'fail',
    id: text,
    plan: text,
    simulated: true,
    beacon: { ...beacon!, maker: text, model: text, serial: text },
    setup: {
      ...setup,
      laboratory: { name: text, address: text, engineer: text },
      equipment: [
        {
          role: text,
          maker: text,
          model: text,
          serial: text,
          firmware: text,
          resource: text,
          calibrationDue: null,
        },
      ],
      notes: [text],
    },
    procedures: [procedure({ reason: text, events: [{ type: 'warning', text, timeS: START_S }] })],
    results: [
      ...results,
      { ...results[0], ...words, verdict: 'fail', unit: text },
      { ...unmeasured('lifetime', text), ...words },
    ],
    paperwork: {
      antenna: null,
      oscillator: null,
      answers: [
        { id: text, answer: 'fail', value: 1e300, comment: text, operator: text, time: text, photos: [text] },
      ],
    },
    warnings: [text],
  });
}
