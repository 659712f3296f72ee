import { randomUUID } from 'node:crypto';
import type { Observations, Procedure } from '../assess/observations.js';
import type { Acquisition, Bench } from '../bench/bench.js';
import { distressWarning } from '../bench/distress.js';
import { BenchError } from '../errors.js';
import type { Beacon } from '../inputs/beacon.js';
import type { Judging } from '../inputs/plan.js';
import { assembleRecord, messageReader } from '../record/assemble.js';
import type { RunRecord } from '../record/record.js';
import { failurePlots } from './plots.js';
import type { MeasuredUnit } from './unit.js';
import type { OrderLine } from './work-order.js';

const STEP = { step: 'production', attempt: 1 };
const MAX_EARLY_BURSTS = 3;
/** A burst that was under way when the instruments were armed has been captured and measured by then. */
const UNDER_WAY_S = 5;

/** The bench with whatever stands at it: a person, or the simulator. */
export interface Fixture {
  open(): Promise<Bench>;
  connect(line: OrderLine): Promise<void>;
  pressSelfTest(): Promise<void>;
}

export interface TestSettings {
  station: string;
  lot: string | null;
  model: Beacon;
  plan: string;
  judging: Judging;
  bursts: number;
  timeoutS: number;
}

export interface Watcher {
  /** The instruments are armed for this burst, counted from 1. */
  listening(burst: number): void;
  captured(): void;
  /** Something that cannot wait for the verdict. */
  alarm(text: string): void;
}

interface Sitting {
  procedure: Procedure;
  acquisitions: Acquisition[];
  watcher: Watcher;
  signal: AbortSignal;
}

/** Measures and judges one unit after another, with the instruments kept open. */
export class Tester {
  private readonly setup: Bench['setup'];

  /** `bench` is null from a fault until the next unit, which opens it afresh. */
  private bench: Bench | null;

  constructor(
    bench: Bench,
    private readonly fixture: Fixture,
    readonly settings: TestSettings,
  ) {
    this.bench = bench;
    this.setup = { ...bench.setup };
  }

  /** Null if `signal` ended the wait before any burst came. */
  async test(line: OrderLine, watcher: Watcher, signal: AbortSignal): Promise<MeasuredUnit | null> {
    const { station, lot } = this.settings;
    const startS = Date.now() / 1000;
    const sitting: Sitting = { procedure: newProcedure(), acquisitions: [], watcher, signal };
    let stop: MeasuredUnit['stop'];
    try {
      stop = await this.acquire(line, sitting);
    } catch (error) {
      stop = await this.explain(error, signal);
    } finally {
      await this.bench?.makeSafe().catch((error: BenchError) => watcher.alarm(error.message));
    }
    if (stop?.cause === 'cancelled' && sitting.acquisitions.length === 0) return null;

    Object.assign(sitting.procedure, {
      status: stop ? 'interrupted' : 'complete',
      reason: stop?.reason ?? null,
    });
    const record = this.judge(line, sitting, startS);
    return {
      formatVersion: 1,
      key: randomUUID(),
      serial: line.serial,
      lot: line.lot ?? lot,
      station,
      stop,
      record,
      plots: failurePlots(record, (burst) => sitting.acquisitions[burst].traces()),
    };
  }

  async close(): Promise<void> {
    const { bench } = this;
    this.bench = null;
    try {
      await bench?.makeSafe();
    } finally {
      await bench?.close();
    }
  }

  private async acquire(line: OrderLine, sitting: Sitting): Promise<MeasuredUnit['stop']> {
    const { model, bursts, timeoutS } = this.settings;
    const { procedure, acquisitions } = sitting;
    const bench = (this.bench ??= await this.fixture.open());
    Object.assign(this.setup, bench.setup);
    await this.fixture.connect(line);
    procedure.startS = bench.clock.nowS();
    if (model.supply) await bench.supply.set(model.supply.volts, model.supply.amps, true);

    while (acquisitions.length < bursts) {
      const acquisition = await this.nextBurst(bench, sitting);
      procedure.endS = bench.clock.nowS();
      if (!acquisition) {
        const which =
          bursts > 1 ? `Burst ${acquisitions.length + 1} of ${bursts} did not come` : 'No burst came';
        const reason = `${which} within ${timeoutS} s. Check the cable and the unit's battery, and scan it again.`;
        return { cause: 'no-burst', reason };
      }
      acquisitions.push(acquisition);
      const { benchFault } = acquisition.burst;
      if (benchFault !== null) return { cause: 'bench-fault', reason: benchFault };
    }
    return null;
  }

  /** The first burst that began after the scan. An earlier one may be another unit's. */
  private async nextBurst(bench: Bench, sitting: Sitting): Promise<Acquisition | null> {
    const { procedure, acquisitions, watcher, signal } = sitting;
    for (let early = 0; early < MAX_EARLY_BURSTS; early++) {
      let askedS = Infinity;
      const acquisition = await bench.nextBurst({
        timeoutS: this.settings.timeoutS,
        signal,
        trigger: () => {
          askedS = bench.clock.nowS();
          watcher.listening(acquisitions.length + 1);
          return this.fixture.pressSelfTest();
        },
        onCapture: () => watcher.captured(),
        onGap: (fromS, reason) =>
          procedure.events.push({ type: 'gap', timeS: bench.clock.nowS(), fromS, reason }),
      });
      if (!acquisition) return null;
      this.warnOfDistress(acquisition, sitting, bench.clock.nowS());
      // The instruments were armed after the scan, so a burst whose rise they saw began after it too.
      if (acquisition.burst.start !== null || bench.clock.nowS() - askedS > UNDER_WAY_S) return acquisition;
    }
    throw new BenchError(
      'Something transmits before self-test is pressed. Switch off all beacons at this bench.',
    );
  }

  private warnOfDistress({ burst }: Acquisition, { procedure, watcher }: Sitting, timeS: number): void {
    const text = distressWarning(messageReader(this.settings.judging)(observed(burst)), this.setup);
    if (text === null) return;
    watcher.alarm(text);
    procedure.events.push({ type: 'warning', timeS, text });
  }

  private async explain(error: unknown, signal: AbortSignal): Promise<MeasuredUnit['stop']> {
    if (signal.aborted)
      return { cause: 'cancelled', reason: 'The test was cancelled before its last burst.' };
    if (!(error instanceof BenchError)) throw error;
    const unsafe = await this.close().then(
      () => '',
      (failure: BenchError) => ` ${failure.message}`,
    );
    return { cause: 'bench-fault', reason: error.message + unsafe };
  }

  private judge({ serial, hexId, coding }: OrderLine, sitting: Sitting, startS: number): RunRecord {
    const { model, judging, plan } = this.settings;
    const observations: Observations = {
      beacon: { ...model, serial, hexId, coding: { ...model.coding, ...coding }, files: {} },
      channelHz: model.channelHz,
      setup: { ...this.setup },
      typeApproval: false,
      procedures: [sitting.procedure],
      bursts: sitting.acquisitions.map(({ burst }) => observed(burst)),
      paperwork: { antenna: null, oscillator: null, answers: [] },
    };
    return assembleRecord(observations, judging, { plan, startS, endS: Date.now() / 1000 });
  }
}

function observed(burst: Acquisition['burst']): Observations['bursts'][number] {
  return { ...burst, ...STEP, chamberC: null, evidence: null };
}

function newProcedure(): Procedure {
  return {
    ...STEP,
    kind: 'production',
    condition: 'self-test',
    status: 'running',
    reason: null,
    startS: null,
    endS: null,
    events: [],
    chamber: [],
  };
}
