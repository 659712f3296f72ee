import type { Clock } from '../../instruments/clock.js';
import type { Role } from '../../instruments/drivers/roles.js';
import { BenchError } from '../errors.js';
import { measure } from '../measure/index.js';
import type { MeasurementMethod } from '../measure/measurement.js';
import type { Acquisition, ListenOptions } from './bench.js';
import { CAPTURE_PLANS } from './capture-plan.js';
import { combine, emptyBurst } from './combine.js';
import type { BenchConfig } from './config.js';
import { type Connection, InstrumentFault, ROLE_NAMES } from './connection.js';
import { Host } from './host.js';
import { connectionsOf } from './rack.js';
import { durationOf } from './receiver.js';
import { BRIEF_S, PATIENT_S, persist } from './recovery.js';
import { NO_COUNT } from './status.js';
import { ASSUMED_LATENCY_S, Timeline } from './timeline.js';
import { Wait } from './waiting.js';
import { type Sighting, type Target, Watch } from './watch.js';

/** No schedule has a period this short, so the bench has missed nothing if it is armed again by then. */
const REARM_S = 4;
/** A counter alone is done while the burst is still on, and must not be armed into its rest. */
const LONGEST_BURST_S = 1;
const UNSEEN_RISE_S = 0.001;
/** Bursts in a row on which instruments disagree, or one gives no reading, before the bench gives up. */
const MAX_STRIKES = 3;

/** Catches bursts one after another, and mends the bench in between. */
export class Listener {
  private watch: Watch | null = null;
  private readonly timeline: Timeline;
  private readonly host = new Host();
  /** The unbroken stretch of listening, and by when it must be taken up again. */
  private stretch = { sinceS: 0, resumeByS: -Infinity };
  private quietFromS = -Infinity;
  private readonly strikes = new Map<Role | 'disagreement', number>();

  constructor(
    private readonly target: Target,
    private readonly config: BenchConfig,
    private readonly method: MeasurementMethod,
    private readonly clock: Clock,
  ) {
    const leader = target.rack.analyzer ?? target.rack.counter;
    this.timeline = new Timeline(leader?.config.uncertainty.latencyS ?? ASSUMED_LATENCY_S);
  }

  async setUp(): Promise<Watch> {
    return (this.watch ??= await Watch.setUp(this.target, this.clock));
  }

  /** Someone else is about to change the instruments' settings. */
  release(): void {
    this.watch = null;
    this.stretch.resumeByS = -Infinity;
  }

  next(options: ListenOptions): Promise<Acquisition | null> {
    const { clock } = this;
    const wait = new Wait(clock, options);
    this.host.begin(options.trigger !== undefined);
    let deafFromS = clock.nowS();
    /** The first fault of a gap; those that follow may be its consequences. */
    let cause: InstrumentFault | null = null;
    let mayHaveMissed: InstrumentFault | null = null;

    const attempt = async (fault: InstrumentFault | null): Promise<Acquisition | null> => {
      cause ??= fault;
      if (wait.triggered) mayHaveMissed ??= cause;
      const watch = await this.arm(fault, options);
      if (cause) options.onGap?.(deafFromS, cause.message);
      cause = null;
      deafFromS = clock.nowS();
      wait.begin();
      const sighting = await watch.sight(wait);
      this.host.requireAwake();
      if (sighting) return this.accept(sighting, options);
      await watch.abort();
      await watch.confirmHearing();
      this.stretch.resumeByS = -Infinity;
      if (mayHaveMissed)
        throw new BenchError(`The bench may have missed the burst. ${mayHaveMissed.message}`);
      return null;
    };

    const guarded = (fault: InstrumentFault | null): Promise<Acquisition | null> =>
      attempt(fault).catch(async (error: unknown) => {
        if (!(error instanceof InstrumentFault)) await this.watch?.abort().catch(() => undefined);
        else if (!cause) options.onFault?.(error.message);
        this.release();
        throw error;
      });
    return persist(guarded, clock, options.trigger ? BRIEF_S : PATIENT_S, options.signal);
  }

  private async arm(fault: InstrumentFault | null, { trigger, signal }: ListenOptions): Promise<Watch> {
    const { clock, target } = this;
    if (fault) for (const connection of connectionsOf(target.rack)) await connection.confirmIdentity();
    if (clock.nowS() < this.quietFromS) await clock.sleep(this.quietFromS - clock.nowS(), signal);
    const watch = await this.setUp();
    await watch.arm();
    // The analyzer takes no trigger until its pre-trigger memory is full.
    const { preTriggerS } = CAPTURE_PLANS[target.generation];
    const listeningS = clock.nowS() + preTriggerS;
    if (listeningS > this.stretch.resumeByS) this.stretch.sinceS = listeningS;
    if (trigger) await clock.sleep(preTriggerS, signal);
    return watch;
  }

  private accept(sighting: Sighting, options: ListenOptions): Acquisition {
    // A burst that was asked for will not come again, so the caller is told of it at once.
    if (sighting.spoiled && !options.trigger) throw new InstrumentFault(sighting.spoiled);
    if (!options.trigger) this.host.requirePrompt(sighting.completion);
    const acquisition = this.measure(sighting, options);
    const { burst } = acquisition;
    burst.watchedSinceS = this.stretch.sinceS;
    burst.benchFault = sighting.spoiled;
    this.stretch.resumeByS = sighting.completion.timeS - this.lengthOf(sighting) + REARM_S;
    if (!sighting.capture) this.quietFromS = sighting.completion.timeS + LONGEST_BURST_S;

    const { power } = burst.values;
    const silent = combine(burst, sighting, this.target, this.config);
    if (sighting.spoiled || (power !== undefined && this.target.receiver?.suit(power))) this.watch = null;
    if (!sighting.spoiled) this.countStrikes(burst.benchFault, silent);
    return acquisition;
  }

  private lengthOf({ capture }: Sighting): number {
    const { gate } = this.target;
    return capture ? durationOf(capture) : gate.delayS + gate.lengthS;
  }

  private measure(sighting: Sighting, { onCapture }: ListenOptions): Acquisition {
    const { generation } = this.target;
    const { capture, completion, gate } = sighting;
    if (!capture && !gate) throw new InstrumentFault(NO_COUNT);
    const start = this.timeline.place(completion, this.lengthOf(sighting), gate?.timestampS ?? null);
    if (!capture) return { burst: emptyBurst(generation, start), capture, traces: () => ({}) };

    capture.start = start;
    onCapture?.(capture);
    const measured = measure(capture, { generation, method: this.method }).at(0);
    if (!measured) {
      const noBurst =
        'The analyzer triggered, but its capture holds no burst. Check for other signals at its input.';
      throw new InstrumentFault(sighting.spoiled ?? noBurst);
    }
    const burst = { ...measured, traces: undefined, watchedSinceS: null, benchFault: null };
    delete burst.traces;
    // Such a record starts inside the rise, so that its own start serves if it shows too little of it.
    if (!this.target.rack.analyzer?.instrument.hasPreTrigger) {
      burst.start ??= { ...start, uncertaintyS: Math.hypot(start.uncertaintyS ?? 0, UNSEEN_RISE_S) };
    }
    return { burst, capture, traces: () => measured.traces() };
  }

  private countStrikes(disagreement: string | null, silent: Connection[]): void {
    const complaints = new Map<Role | 'disagreement', string>(
      silent.map(({ role }) => [
        role,
        `The ${ROLE_NAMES[role]} gives no reading. Check its cable and input level.`,
      ]),
    );
    if (disagreement) complaints.set('disagreement', disagreement);
    for (const key of this.strikes.keys()) if (!complaints.has(key)) this.strikes.delete(key);
    for (const [key, complaint] of complaints) {
      const strikes = (this.strikes.get(key) ?? 0) + 1;
      this.strikes.set(key, strikes % MAX_STRIKES);
      // It may be a setting that someone changed on the panel.
      this.watch = null;
      if (strikes === MAX_STRIKES)
        throw new BenchError(`${complaint} This happened on ${strikes} bursts in a row.`);
    }
  }
}
