import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../errors.js';
import { readBeaconFile } from '../inputs/beacon-file.js';
import { judgingOf } from '../plans/judging.js';
import { readPlan } from '../plans/plan-file.js';
import type { Step } from '../plans/plan.js';
import { newRunId } from '../record/assemble.js';
import {
  type DemoOptions,
  RUN_FORMAT_VERSION,
  type RunFolder,
  type RunHeader,
} from '../record/run-folder.js';
import { SOFTWARE } from '../software.js';
import { resolveStandard } from '../standards/index.js';
import type { StandardId } from '../standards/result.js';

/** What `run` or `demo` is asked to do. */
export interface RunRequest {
  plan?: string;
  standard?: StandardId;
  out?: string;
  resume?: string;
  /** With `resume`: steps to run again although they are complete. */
  repeat?: string[];
  bench?: string;
  beacon?: string;
  /** Use the simulated bench instead of `bench` and `beacon`. */
  demo?: Partial<DemoOptions>;
}

/** A request, checked and spelled out. The header's beacon is filled in once the bench is there. */
export interface Order {
  header: RunHeader;
  /** The steps that are still to run. */
  steps: Step[];
  /** Where the bench's clock last stood. */
  lastTimeS: number;
}

export function newOrder(request: RunRequest): Order {
  if (request.repeat?.length)
    throw new InputError('--repeat runs a step of a stored run again. Name that run with --resume.');
  const plan = readPlan(request.plan ?? 'electrical');
  const origin = originOf(request);
  const generation =
    origin.command === 'demo' ? origin.demo.generation : readBeaconFile(origin.beaconFile).generation;
  const startS = Date.now() / 1000;
  const header: RunHeader = {
    formatVersion: RUN_FORMAT_VERSION,
    id: newRunId(startS),
    software: SOFTWARE,
    startS,
    plan: plan.name,
    typeApproval: plan.typeApproval,
    evidence: plan.evidence,
    steps: plan.steps,
    judging: judgingOf(plan, resolveStandard(request.standard ?? plan.standard ?? undefined, generation)),
    beacon: null,
    origin,
  };
  return { header, steps: plan.steps, lastTimeS: startS };
}

function originOf({
  demo,
  bench,
  beacon,
  standard,
}: RunRequest): Exclude<RunHeader['origin'], { command: 'analyze' }> {
  if (demo) {
    const { seed = 1, generation = standard === 't018' ? 2 : 1, faults = [] } = demo;
    return { command: 'demo', demo: { ...demo, seed, generation, faults } };
  }
  if (!bench || !beacon) {
    throw new InputError(
      `Name the ${bench ? 'beacon file with --beacon' : 'bench file with --bench'}. "bench406 init" writes examples.`,
    );
  }
  return { command: 'run', benchFile: resolve(bench), beaconFile: resolve(beacon) };
}

/** What is left of a stored run. Options may be given again, but may not change what the run is. */
export function resumedOrder(request: RunRequest, folder: RunFolder): Order {
  const header = folder.readHeader();
  const { origin } = header;
  const refuse = (option: string): InputError =>
    new InputError(`${option} differs from the run in ${request.resume}. Leave it out, or start a new run.`);
  if (origin.command === 'analyze')
    throw new InputError(
      `${request.resume} holds an analysis, which has no steps to resume. Run analyze again.`,
    );
  if ((origin.command === 'demo') !== Boolean(request.demo)) {
    throw new InputError(
      `${request.resume} was started by ${origin.command}. Resume it with "bench406 ${origin.command} --resume".`,
    );
  }
  if (request.out && resolve(request.out) !== folder.path) throw refuse('--out');
  if (request.plan && readPlan(request.plan).name !== header.plan) throw refuse('--plan');
  if (request.standard && request.standard !== header.judging.standard) throw refuse('--standard');
  if (origin.command === 'demo') {
    const differs = ([key, value]: [string, unknown]): boolean =>
      value !== undefined && !isDeepStrictEqual(value, origin.demo[key as keyof DemoOptions]);
    const changed = Object.entries(request.demo ?? {}).find(differs);
    if (changed) throw refuse(`The simulated beacon's "${changed[0]}"`);
  } else {
    origin.benchFile = resolve(request.bench ?? origin.benchFile);
    origin.beaconFile = resolve(request.beacon ?? origin.beaconFile);
  }

  const names = header.steps.map(({ name }) => name);
  const unknown = request.repeat?.find((name) => !names.includes(name));
  if (unknown) throw new InputError(`This run has no step "${unknown}". Its steps are: ${names.join(', ')}.`);
  const { observations, lastTimeS } = folder.replay({ withBursts: false });
  const isDone = (name: string): boolean => {
    const status = observations[0]?.procedures.findLast(({ step }) => step === name)?.status;
    return (status === 'complete' || status === 'skipped') && !request.repeat?.includes(name);
  };
  return { header, steps: header.steps.filter(({ name }) => !isDone(name)), lastTimeS };
}
