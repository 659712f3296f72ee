import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Setup } from '../assess/observations.js';
import type { Paperwork } from '../assess/paperwork.js';
import { readPaperwork } from '../assess/paperwork/read.js';
import { readBenchFile } from '../bench/bench-file.js';
import type { BenchConfig } from '../bench/config.js';
import { InputError } from '../errors.js';
import { readBeaconFile, requireNavigationKey } from '../inputs/beacon-file.js';
import type { Beacon } from '../inputs/beacon.js';
import { expectedDurationS, formatDuration } from '../plans/duration.js';
import type { Step } from '../plans/plan.js';
import { requireDeclarations, settingsOf } from '../plans/settings.js';
import { RunFolder } from '../record/run-folder.js';
import { SOFTWARE } from '../software.js';
import { STANDARDS } from '../standards/index.js';
import { type BenchSource, startDemoBench, untestedFaults } from './demo-bench.js';
import { Desk, type Terminal } from './desk.js';
import { preflight } from './preflight.js';
import type { Published } from './publish.js';
import { type Order, type RunRequest, newOrder, resumedOrder } from './request.js';

/** A resumed demo's clock goes on this long after the crash. */
const SIMULATED_OUTAGE_S = 600;

/** The parts of a beacon file that a resumed run may change: no measurement depends on them. */
const MAY_COME_LATE = { files: null, antenna: null };

export interface PlannedStep {
  name: string;
  /** Null for a lab's own suite. */
  durationS: number | null;
  notApplicable: string | null;
}

/** One sitting of a run: everything around the suites, from the checks before them to the report after. */
export class RunSession {
  private folder: RunFolder | undefined;
  private source: BenchSource | undefined;
  private desk: Desk | undefined;
  private order!: Order;
  private beacon!: Beacon;
  private bench!: BenchConfig;
  private paperwork!: Paperwork;

  constructor(
    private readonly request: RunRequest,
    private readonly terminal: Terminal,
  ) {}

  get steps(): Step[] {
    return this.order.steps;
  }

  /** Reads and checks every input, and shows the plan. It touches no instrument and writes nothing. */
  async prepare(): Promise<PlannedStep[]> {
    const { request } = this;
    this.folder = request.resume ? RunFolder.open(request.resume).lock() : undefined;
    this.order = this.folder ? resumedOrder(request, this.folder) : newOrder(request);
    const { header, steps, lastTimeS } = this.order;
    const { origin, judging } = header;
    if (origin.command === 'analyze') throw new Error('An analysis has no steps');
    this.source =
      origin.command === 'demo'
        ? await startDemoBench(
            origin.demo,
            judging.standard,
            steps,
            lastTimeS + (this.folder ? SIMULATED_OUTAGE_S : 0),
          )
        : { ...origin, close: () => Promise.resolve() };

    const { benchFile, beaconFile } = this.source;
    this.bench = readBenchFile(benchFile);
    this.beacon = withFilesOf(header.steps, readBeaconFile(beaconFile));
    if (
      header.beacon &&
      !isDeepStrictEqual({ ...header.beacon, ...MAY_COME_LATE }, { ...this.beacon, ...MAY_COME_LATE })
    ) {
      throw new InputError(
        `${beaconFile} declares another beacon than this run's. Restore it from inputs/, or start a new run.`,
      );
    }
    if (header.typeApproval) requireNavigationKey(beaconFile);
    requireDeclarations(steps, judging.standard, this.beacon, beaconFile);
    this.paperwork = readPaperwork(this.beacon, judging.standard);

    const planned = this.plannedSteps();
    this.terminal.say(describePlan(`Plan ${header.plan}, ${STANDARDS[judging.standard].title}`, planned));
    return planned;
  }

  /** Checks the bench, opens the run folder, and returns the desk that the suites report to. */
  async begin(): Promise<Desk> {
    const { header, steps } = this.order;
    const source = this.source as BenchSource;
    const start = steps.length > 0 ? await preflight(this.bench, this.beacon, this.terminal) : null;
    const isNew = this.folder === undefined;
    const folder = (this.folder ??= RunFolder.create(this.request.out ?? join('runs', header.id)));
    this.terminal.say(`Run folder: ${folder.path}`);
    if (start) {
      folder.unseal();
      this.journalStart(folder, source, start, isNew);
    } else {
      folder.requireIntact();
    }
    const agenda = this.plannedSteps().map(({ name, durationS }) => ({ name, durationS: durationS ?? 0 }));
    this.desk = await Desk.open({ folder: folder.path, bench: this.bench, steps: agenda }, this.terminal);
    return this.desk;
  }

  /** Writes the record and the report from whatever the journal holds. */
  async finish(): Promise<Published> {
    const folder = this.folder as RunFolder;
    if (this.desk?.stopReason) {
      const resume = `bench406 ${this.order.header.origin.command} --resume "${folder.path}"`;
      this.terminal.say(`The run stopped early. ${this.desk.stopReason}\nGo on with: ${resume}`);
    }
    const { publish } = await import('./publish.js');
    const published = await publish(folder);
    const { origin, plan } = this.order.header;
    for (const fault of origin.command === 'demo' ? untestedFaults(origin.demo, published.record) : []) {
      this.terminal.say(
        `Warning: the plan ${plan} does not test for the fault ${fault}. Try --plan type-approval.`,
      );
    }
    return published;
  }

  async close(): Promise<void> {
    this.desk?.close();
    this.folder?.close();
    this.terminal.close();
    await this.source?.close();
  }

  private plannedSteps(): PlannedStep[] {
    return this.steps.map((step) => {
      const settings = settingsOf(step, this.order.header.judging.standard, this.beacon);
      return {
        name: step.name,
        durationS: expectedDurationS(step.kind, settings),
        notApplicable: settings.notApplicable,
      };
    });
  }

  private journalStart(
    folder: RunFolder,
    source: BenchSource,
    start: { setup: Setup; timeS: number },
    isNew: boolean,
  ): void {
    const { header } = this.order;
    const { plan } = this.request;
    const keep = (path: string): string => folder.keepInput(path);
    const suites = header.steps.flatMap(({ suite }) => suite ?? []);
    const planFiles = plan && /[./\\]/.test(plan) ? [plan] : [];
    [source.benchFile, source.beaconFile, ...this.bench.files, ...planFiles, ...suites].forEach(keep);
    const files = Object.fromEntries(
      Object.entries(this.beacon.files).map(([key, path]) => [key, keep(path)]),
    );
    const answers = this.paperwork.answers.map((answer) => ({ ...answer, photos: answer.photos.map(keep) }));
    if (isNew) folder.writeHeader({ ...header, startS: start.timeS, beacon: { ...this.beacon, files } });
    folder.append({
      type: 'start',
      ...start,
      paperwork: { ...this.paperwork, answers },
      antenna: this.beacon.antenna,
      software: SOFTWARE.version,
    });
  }
}

const STEP_OF_FILE = { antenna: 'antenna', oscillator: 'frequency-budget', checklist: 'checklist' };

/** A table that no step judges stays out of the run, and need not exist yet. */
function withFilesOf(steps: Step[], beacon: Beacon): Beacon {
  const isJudged = (key: string): boolean =>
    steps.some(({ kind }) => kind === STEP_OF_FILE[key as keyof Beacon['files']]);
  return {
    ...beacon,
    files: Object.fromEntries(Object.entries(beacon.files).filter(([key]) => isJudged(key))),
  };
}

function describePlan(title: string, steps: PlannedStep[]): string {
  if (steps.length === 0) return `${title}: every step is done.`;
  const width = Math.max(...steps.map(({ name }) => name.length));
  const lines = steps.map(({ name, durationS, notApplicable }) => {
    const duration = durationS ? formatDuration(durationS) : durationS === null ? 'unknown' : '';
    return `  ${name.padEnd(width)}  ${notApplicable ? `not applicable: ${notApplicable}` : duration}`.trimEnd();
  });
  const totalS = steps.reduce((sum, { durationS }) => sum + (durationS ?? 0), 0);
  return [`${title}: about ${formatDuration(totalS)} of bench time`, ...lines].join('\n');
}
