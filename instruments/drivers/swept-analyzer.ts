import { setTimeout as delay } from 'node:timers/promises';
import { BenchError } from '../../src/errors.js';
import { ROUNDING, attenuationDb, holdWith, setBandwidths } from './analyzer-parts.js';
import type {
  Analyzer,
  MaxHold,
  Measurement,
  Status,
  SweptSettings,
  ZeroSpanRecord,
  ZeroSpanSettings,
} from './roles.js';
import { type Scpi, checkRecord } from './scpi.js';

/** Fewer points than any model has: the reply was cut. */
const LEAST_POINTS = 101;
/** Real time, and less in all than the shortest sweep. */
const STARTING_PAUSES_MS = [0, 20, 50, 100, 300];

/** Where the command trees of analyzers without I/Q differ. */
export interface SweptDialect {
  bandwidth: string;
  referenceLevel: string;
  detector: string;
  trigger: string;
  zeroSpan: string;
  trace: string;
  maxAttenuationDb: number;
  sweepEnded(): Promise<boolean>;
}

/** An analyzer that has no pre-trigger and reports neither overload nor its reference. */
export class SweptAnalyzer implements Analyzer {
  readonly reportsReference = false;
  readonly hasPreTrigger = false;
  private rangeDbm = Infinity;
  private peakDbm = -Infinity;

  constructor(
    private readonly scpi: Scpi,
    private readonly dialect: SweptDialect,
  ) {}

  async zeroSpan(settings: ZeroSpanSettings): Promise<Measurement<ZeroSpanRecord>> {
    const { scpi, dialect } = this;
    await this.enter(settings);
    // The peak detector would move each edge by half a point.
    await scpi.choose(dialect.detector, 'SAMP');
    await scpi.send(dialect.zeroSpan);
    await scpi.expect('FREQ:SPAN', 0);
    const durationS = await scpi.set('SWE:TIME', settings.durationS, settings.durationS * ROUNDING);
    await scpi.set(`${dialect.trigger}:VID:LEV`, settings.triggerDbm);
    await scpi.choose(`${dialect.trigger}:SOUR`, 'VID');
    return {
      arm: async () => {
        // A restart brings back the full span, and no register tells of it.
        await scpi.expect('FREQ:SPAN', 0);
        await scpi.send('INIT:IMM');
        await this.awaitStart();
      },
      done: () => dialect.sweepEnded(),
      fetch: async () => {
        await scpi.expect('FREQ:SPAN', 0);
        await scpi.expect('FREQ:CENT', settings.centerHz);
        return { levelsDbm: await this.readTrace(), durationS };
      },
      // The next INIT:IMM starts the sweep anew.
      abort: () => Promise.resolve(),
    };
  }

  async maxHold(settings: SweptSettings): Promise<MaxHold> {
    await this.enter(settings);
    return holdWith(this.scpi, 'TRAC1:MODE', () => this.readTrace());
  }

  /** A trace above the reference level is the only sign of overload. */
  status(): Promise<Status> {
    return Promise.resolve({ overload: this.peakDbm >= this.rangeDbm, referenceLost: false });
  }

  /** Until the status shows the new sweep, the end of the last one would pass for its end. */
  private async awaitStart(): Promise<void> {
    for (const pauseMs of STARTING_PAUSES_MS) {
      if (pauseMs > 0) await delay(pauseMs);
      if (!(await this.dialect.sweepEnded())) return;
    }
    throw new BenchError(
      'its status does not show that it waits for a trigger. Update its firmware, or use another analyzer.',
    );
  }

  private async enter(settings: SweptSettings): Promise<void> {
    const { scpi, dialect } = this;
    await scpi.preset();
    await scpi.choose('INIT:CONT', 'OFF');
    await scpi.set('FREQ:CENT', settings.centerHz);
    await scpi.set('POW:RF:ATT', attenuationDb(settings.rangeDbm, dialect.maxAttenuationDb));
    this.rangeDbm = await scpi.set(dialect.referenceLevel, settings.rangeDbm);
    this.peakDbm = -Infinity;
    await setBandwidths(scpi, dialect.bandwidth, settings.bandwidthHz);
    // The byte order of binary traces is not documented for these makes.
    await scpi.choose('FORM:TRAC:DATA', 'ASC');
  }

  /** The number of points varies with the firmware. */
  private async readTrace(): Promise<Float32Array> {
    const { trace } = this.dialect;
    const levelsDbm = checkRecord(Float32Array.from(await this.scpi.numbers(trace)), LEAST_POINTS, trace);
    this.peakDbm = levelsDbm.reduce((peak, level) => Math.max(peak, level));
    return levelsDbm;
  }
}
