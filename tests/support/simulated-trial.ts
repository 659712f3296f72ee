import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { OperatorAction } from '../../instruments/operator.js';
import {
  type Simulator,
  type SimulatorOptions,
  startSimulator,
  type TrueBurst,
} from '../../instruments/simulator/index.js';
import { connectSimulator } from '../../instruments/simulator/remote.js';
import type { EventDetail, ObservedBurst, Procedure } from '../../src/assess/observations.js';
import { readPaperwork } from '../../src/assess/paperwork/read.js';
import { readBenchFile } from '../../src/bench/bench-file.js';
import { openBench } from '../../src/bench/open.js';
import { simulatedBenchFile } from '../../src/bench/simulated-bench.js';
import type { Beacon } from '../../src/inputs/beacon.js';
import { readBeaconFile } from '../../src/inputs/beacon-file.js';
import { defaultJudging } from '../../src/plans/judging.js';
import { assembleRecord } from '../../src/record/assemble.js';
import type { StandardId } from '../../src/standards/result.js';
import { scratch } from './cli.js';

const SILENCE_S = 300;

interface Judging {
  standard?: StandardId;
  papers?: 'antenna' | 'frequency-budget';
  declared?: Beacon;
}

function writeFiles(simulator: Simulator) {
  const folder = scratch();
  const files = { ...simulator.files, 'bench.yaml': simulatedBenchFile(simulator.resources) };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return { folder, beacon: readBeaconFile(join(folder, 'beacon.yaml')) };
}

/** What the maker of such a beacon hands in. */
export async function declaredBeacon(options: SimulatorOptions) {
  const simulator = await startSimulator(options);
  await simulator.close();
  return writeFiles(simulator).beacon;
}

export type Trial = Awaited<ReturnType<typeof startTrial>>;

/** One procedure on the simulated bench, in this process: the real drivers, measurement and judge, without a run folder. */
export async function startTrial(options: SimulatorOptions) {
  const truth: TrueBurst[] = [];
  const simulator = await startSimulator({ ...options, onBurst: (burst) => truth.push(burst) });
  onTestFinished(() => simulator.close());
  const { folder, beacon } = writeFiles(simulator);
  const built = options.standard ?? (beacon.generation === 2 ? 't018' : 't001');
  const remote = await connectSimulator(simulator.resources.control);
  const { clock, operator } = remote;
  const { method } = defaultJudging(built);
  const bench = await openBench(readBenchFile(join(folder, 'bench.yaml')), {
    beacon,
    method,
    clock,
    operator,
  });
  onTestFinished(async () => {
    await bench.close();
    await remote.close();
  });

  const bursts: ObservedBurst[] = [];
  const log: Pick<Procedure, 'events' | 'chamber' | 'startS'> = {
    events: [],
    chamber: [],
    startS: clock.nowS(),
  };
  const note = (detail: EventDetail) => void log.events.push({ timeS: clock.nowS(), ...detail });
  const readChamber = async () =>
    void log.chamber.push({ celsius: await operator.readChamberC(), timeS: clock.nowS() });
  const keep = (burst: Omit<ObservedBurst, 'step' | 'attempt' | 'chamberC' | 'evidence'>) =>
    bursts.push({ ...burst, step: 'trial', attempt: 1, chamberC: null, evidence: null });

  return {
    bench,
    beacon,
    remote,
    truth,
    bursts,
    note,
    keep,

    async act(action: OperatorAction, event: EventDetail) {
      await operator.perform(action);
      note(event);
    },

    async soak(celsius: number) {
      await operator.perform({ type: 'set-chamber', celsius, rateCPerHour: null });
      await clock.sleep(1800);
      note({ type: 'hold', celsius });
      await readChamber();
      await clock.sleep(7200);
    },

    /** Stops after `count` bursts, after `forS`, or at silence. */
    async listen({ count = Infinity, forS = Infinity }, trigger?: () => Promise<void>) {
      const endS = clock.nowS() + forS;
      for (let taken = 0; taken < count && clock.nowS() < endS; taken++) {
        const fromS = clock.nowS();
        const acquisition = await bench.nextBurst({
          timeoutS: SILENCE_S,
          trigger: taken === 0 ? trigger : undefined,
        });
        if (!acquisition) return note({ type: 'silence', fromS });
        keep(acquisition.burst);
        if (log.chamber.length > 0) await readChamber();
      }
    },

    /** With `papers`, that step is judged too, on the tables that `declared` names. */
    judge(
      kind: Procedure['kind'],
      condition = 'ambient',
      { standard = built, papers, declared = beacon }: Judging = {},
    ) {
      const done = { attempt: 1, status: 'complete', reason: null, endS: clock.nowS() } as const;
      const procedures: Procedure[] = [{ ...done, ...log, step: 'trial', kind, condition }];
      if (papers)
        procedures.push({
          ...done,
          startS: done.endS,
          events: [],
          chamber: [],
          step: papers,
          kind: papers,
          condition: papers,
        });
      const paperwork = papers
        ? readPaperwork(declared, standard)
        : { antenna: null, oscillator: null, answers: [] };
      const observations = {
        beacon: declared,
        channelHz: null,
        setup: bench.setup,
        typeApproval: false,
        procedures,
        bursts,
        paperwork,
      };
      return assembleRecord(observations, defaultJudging(standard), { plan: 'trial' }).results;
    },
  };
}
