import { rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import type { Operator } from '../../instruments/operator.js';
import { connectSimulator } from '../../instruments/simulator/remote.js';
import { readBenchFile } from '../bench/bench-file.js';
import { openBench } from '../bench/open.js';
import { BenchError, InputError } from '../errors.js';
import { readBeaconFile } from '../inputs/beacon-file.js';
import type { Beacon } from '../inputs/beacon.js';
import { judgingOf } from '../plans/judging.js';
import { readPlan } from '../plans/plan-file.js';
import type { Plan } from '../plans/plan.js';
import { settingsOf } from '../plans/settings.js';
import { handsOf } from '../run/hands.js';
import { preflight } from '../run/preflight.js';
import { openTerminal } from '../run/terminal.js';
import { resolveStandard } from '../standards/index.js';
import type { StandardId } from '../standards/result.js';
import { connectDemoUnit, demoOrder } from './demo.js';
import { parseLabel } from './label.js';
import type { Fixture, TestSettings } from './tester.js';
import { OPEN_ORDER, type WorkOrder, rangeOrder, readWorkOrder } from './work-order.js';

/** What the station tests, and on which bench. The names are those of the command's flags. */
export interface LineOptions {
  demo?: boolean;
  bench?: string;
  beacon?: string;
  workOrder?: string;
  serials?: string;
  lot?: string;
  name?: string;
  plan: string;
  standard?: StandardId;
  timeoutS: number;
}

export interface Preparation {
  settings: TestSettings;
  order: WorkOrder;
  fixture: Fixture;
}

/** Registers what must be undone when the station stops, or fails to start. */
export type Defer = (close: () => Promise<void>) => void;

/** The page tells the operator what to do, and the burst is all the confirmation there is. */
const LINE_OPERATOR: Operator = {
  name: 'Line operator',
  timingUncertaintyS: Infinity,
  perform: () => Promise.resolve(),
  readChamberC: () => Promise.reject(new BenchError('A station uses no chamber.')),
};

function readProductionPlan(name: string): Plan {
  const plan = readPlan(name);
  if (plan.steps.length === 1 && plan.steps[0].kind === 'production') return plan;
  throw new InputError(
    `The plan ${name} has other steps than production. Use a plan file with "extends: production".`,
  );
}

function settingsFor(options: LineOptions, plan: Plan, model: Beacon): TestSettings {
  const standard = resolveStandard(options.standard ?? plan.standard ?? undefined, model.generation);
  return {
    station: parseLabel(options.name ?? hostname(), 'name of the station'),
    lot: options.lot === undefined ? null : parseLabel(options.lot, 'lot'),
    model,
    plan: plan.name,
    judging: judgingOf(plan, standard),
    bursts: settingsOf(plan.steps[0], standard, model).bursts,
    timeoutS: options.timeoutS,
  };
}

function orderFor({ workOrder, serials }: LineOptions, model: Beacon): WorkOrder {
  if (workOrder !== undefined) return readWorkOrder(workOrder, model);
  return serials === undefined ? OPEN_ORDER : rangeOrder(serials, model);
}

async function prepareDemo(options: LineOptions, plan: Plan, defer: Defer): Promise<Preparation> {
  const { startDemoBench } = await import('../run/demo-bench.js');
  const standard = options.standard ?? plan.standard ?? 't001';
  const generation = standard === 't018' ? 2 : 1;
  const source = await startDemoBench(
    { seed: 1, generation, faults: [] },
    standard,
    plan.steps,
    Date.now() / 1000,
  );
  defer(() => source.close());
  const config = readBenchFile(source.benchFile);
  const model: Beacon = {
    ...readBeaconFile(source.beaconFile),
    coding: {},
    position: null,
    navigation: 'none',
  };
  // Its files have been read, and should not outlast a station that is killed.
  rmSync(dirname(source.benchFile), { recursive: true });
  const settings = settingsFor(options, plan, model);
  const simulator = await connectSimulator(config.simulator ?? '');
  defer(() => simulator.close());
  const { clock, operator } = simulator;
  return {
    settings,
    order: demoOrder(model, standard),
    fixture: {
      open: () => openBench(config, { beacon: model, method: plan.method, clock, operator }),
      connect: (line) => connectDemoUnit(simulator, line, model),
      pressSelfTest: () => operator.perform({ type: 'self-test' }),
    },
  };
}

/** Reads the files and checks the bench, so that a mistake shows before the first unit. */
export async function prepare(
  options: LineOptions,
  defer: Defer,
  say: (line: string) => void,
): Promise<Preparation> {
  const plan = readProductionPlan(options.plan);
  if (options.demo) return prepareDemo(options, plan, defer);
  if (!options.bench || !options.beacon) {
    throw new InputError(
      'Name the bench file with --bench and the beacon file with --beacon, or try --demo. "bench406 init" writes examples.',
    );
  }
  const config = readBenchFile(options.bench);
  const model = readBeaconFile(options.beacon);
  const settings = settingsFor(options, plan, model);
  const order = orderFor(options, model);
  await preflight(config, model, { ...openTerminal(), say });
  if (model.supply && !config.instruments.supply)
    say(
      `Warning: The bench has no supply, so the operator must power each unit with ${model.supply.volts} V.`,
    );
  const hands = await handsOf(config, LINE_OPERATOR);
  defer(() => hands.close());
  const { clock, operator } = hands;
  return {
    settings,
    order,
    fixture: {
      open: () => openBench(config, { beacon: model, method: plan.method, clock, operator }),
      connect: () => Promise.resolve(),
      pressSelfTest: () => operator.perform({ type: 'self-test' }),
    },
  };
}
