import type { SimulatorOptions, TrueBurst } from '../instruments/simulator/index.js';
import { Random } from '../instruments/simulator/random.js';
import type { ObservedBurst } from '../src/assess/observations.js';
import { procedureOf } from '../src/assess/testing/runs.js';
import { startBench } from '../src/bench/testing/simulated.js';
import type { BurstQuantity } from '../src/measure/measurement.js';
import { defaultJudging } from '../src/plans/judging.js';
import { assembleRecord } from '../src/record/assemble.js';

const RUNS = Number(process.argv[2] ?? 500);
const TARGET = 0.95;
/** Every run takes one burst; this share of them takes a whole series. */
const SERIES_EVERY = 7;
const SERIES_BURSTS = 19;
const SECOND_GENERATION_EVERY = 20;

const RACKS: SimulatorOptions['instruments'][] = [
  { analyzer: 'N9020A', counter: '53230A' },
  { analyzer: 'FSV', counter: 'CNT-90' },
  { analyzer: 'FSW', counter: '53230A', powerSensor: 'NRP18SN' },
  { analyzer: 'FPL', counter: null },
  { analyzer: 'SSA3032X', counter: '53230A' },
  { analyzer: 'DSA815', counter: 'CNT-90' },
];

/** Each beacon's values are drawn from across their limits. */
const RANGES: Record<1 | 2, Record<string, [number, number]>> = {
  1: {
    power: [35, 39],
    powerRiseTime: [0.5e-3, 5e-3],
    preBurstPower: [-20, -10],
    carrierDuration: [0.1584, 0.1616],
    bitRate: [396, 404],
    phasePositive: [1, 1.2],
    phaseNegative: [-1.2, -1],
    modulationRiseTime: [50e-6, 250e-6],
    modulationFallTime: [50e-6, 250e-6],
    modulationSymmetry: [0.002, 0.05],
    shortTermStability: [0.1, 2],
    meanSlope: [-1, 1],
    residualVariation: [0.1, 3],
  },
  2: {
    chipRate: [38_399.4, 38_400.6],
    iqOffset: [0.49, 0.51],
    iqAmplitudeRatio: [0.85, 1],
    burstDuration: [0.999, 1.001],
    shortTermStability: [0.5, 7.4],
  },
};

const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The figures of a series by their definitions, from what the beacon sent. */
function seriesTruth(id: string, all: TrueBurst[], first: number, gate: BurstQuantity): number | undefined {
  const periods = all.slice(1).map((burst, i) => burst.timeS - all[i].timeS);
  const window = all.slice(first, first + 18);
  const minutes = window.map(({ timeS }) => (timeS - window[0].timeS) / 60);
  const hertz = window.map(({ values }) => values[gate]!);
  const t = minutes.map((value) => value - mean(minutes));
  const ppb = hertz.map((value) => (value / mean(hertz) - 1) * 1e9);
  const slope = mean(t.map((value, i) => value * ppb[i])) / mean(t.map((value) => value ** 2));
  const steps = window.map(({ values }) => (1 - values.frequencyS3! / values.frequencyS2!) * 1e9);
  const squares = periods.map((period) => (period - mean(periods)) ** 2);
  return {
    nominalFrequency: mean(window.map(({ values }) => values.frequency!)),
    shortTermStability: Math.sqrt(mean(steps.map((step) => step ** 2)) / 2),
    meanSlope: slope,
    residualVariation: Math.sqrt(mean(ppb.map((value, i) => (value - slope * t[i]) ** 2))),
    repetitionMin: Math.min(...periods),
    repetitionMax: Math.max(...periods),
    repetitionMean: mean(periods),
    repetitionDeviation: Math.sqrt((mean(squares) * periods.length) / (periods.length - 1)),
  }[id];
}

/** Whether each value that the run reports lies within its expanded uncertainty of the truth. */
async function run(seed: number): Promise<[id: string, within: boolean][]> {
  const random = new Random(seed, 'benchmark');
  const generation = seed % SECOND_GENERATION_EVERY === 0 ? 2 : 1;
  const series = generation === 1 && seed % SERIES_EVERY === 0;
  const faults = Object.entries(RANGES[generation]).map(
    ([id, range]) => `${id}@ambient=${random.between(...range).toFixed(7)}`,
  );
  const instruments = {
    ...RACKS[generation === 2 ? seed % 3 : seed % RACKS.length],
    supply: null,
    chamber: null,
  };
  const { bench, beacon, next, close } = await startBench({ seed, generation, faults, instruments });
  const procedure = procedureOf('electrical');
  const bursts: (ObservedBurst & { truth: TrueBurst })[] = [];
  for (let i = 0; i < (series ? SERIES_BURSTS : 1); i++) {
    bursts.push({ ...(await next()), step: procedure.step, attempt: 1, chamberC: null, evidence: null });
  }
  await close();

  const truth = bursts.map((burst) => burst.truth);
  const paperwork = { antenna: null, oscillator: null, answers: [] };
  const { results } = assembleRecord(
    {
      beacon,
      channelHz: null,
      setup: bench.setup,
      typeApproval: false,
      procedures: [procedure],
      bursts,
      paperwork,
    },
    defaultJudging(generation === 2 ? 't018' : 't001'),
    { plan: 'electrical' },
  );
  const gate = bursts[0].values.frequencyS2 === undefined ? 'frequency' : 'frequencyS2';
  return results.flatMap(({ id, value, uncertainty, burst }) => {
    const index = burst ?? 0;
    // A chip-rate result shows the preamble's value where that is the worse one.
    const overPreamble = `preamble${id[0].toUpperCase()}${id.slice(1)}` as BurstQuantity;
    const quantity = bursts[index].values[overPreamble] === value ? overPreamble : (id as BurstQuantity);
    const exact = ['modulationSense', 'preamble', 'spreadingCode'].includes(id);
    // A bound claims only one side.
    if (value === null || uncertainty === null || exact || bursts[index].bounds[quantity]) return [];
    const expected =
      truth[index].values[quantity] ?? (series ? seriesTruth(id, truth, index, gate) : undefined);
    const label = generation === 2 ? `${id} (second generation)` : id;
    return expected === undefined ? [] : [[label, Math.abs(value - expected) <= uncertainty]];
  });
}

const outcomes = new Map<string, boolean[]>();
for (let seed = 1; seed <= RUNS; seed++) {
  for (const [id, within] of await run(seed)) outcomes.set(id, [...(outcomes.get(id) ?? []), within]);
}

const share = (values: boolean[]): string =>
  `${(100 * mean(values.map(Number))).toFixed(1)} % of ${values.length}`;
for (const [id, values] of outcomes) console.log(`  ${id.padEnd(48)}${share(values)}`);
console.log(
  `Within the stated uncertainty (k = 2) in ${RUNS} simulated runs: ${share([...outcomes.values()].flat())} values (target: ${100 * TARGET} %)`,
);
