import type { Clock } from '../../instruments/clock.js';
import type { MaxHold } from '../../instruments/drivers/roles.js';
import type { SpectrumCapture } from '../captures/capture.js';
import { BenchError } from '../errors.js';
import { maskDbc } from '../measure/mask.js';
import { InstrumentFault } from './connection.js';
import { BAND_HZ } from './path-loss.js';
import type { Receiver } from './receiver.js';
import { PATIENT_S, persist } from './recovery.js';
import { OVERLOADED } from './status.js';

const BANDWIDTH_HZ = 100;
const STEP_HZ = 100;
const BAND_WIDTH_HZ = BAND_HZ.high - BAND_HZ.low;
/** A whole sweep, with its retrace, then falls into the 280 ms of the shortest message. */
const MAX_SWEEP_S = 0.25;
/** With two, the 601 points of the coarsest trace are closer than the bandwidth. */
const SEGMENT_COUNTS = [2, 4, 5, 10, 20, 25, 40, 50, 100, 200];

/**
 * The carrier is on 1 % of the time, and a 100 Hz sweep of the band takes many seconds: held over the whole
 * band, a trace would fill only by chance. So the band is cut into segments that are swept within one burst.
 */
export class SegmentedHold {
  private readonly levelsDbm = new Float32Array(BAND_WIDTH_HZ / STEP_HZ + 1).fill(-Infinity);
  private hold: MaxHold | null = null;
  segments = 0;

  constructor(
    private readonly receiver: Receiver,
    private readonly clock: Clock,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Finds the fewest segments that are swept fast enough. */
  async plan(): Promise<void> {
    for (const count of SEGMENT_COUNTS) {
      const sweepS = await this.withHold((hold) =>
        this.receiver.analyzer.use(() => hold.start(BAND_HZ.centre, BAND_WIDTH_HZ / count)),
      );
      this.segments = count;
      if (sweepS <= MAX_SWEEP_S) return;
    }
    throw new BenchError('The analyzer sweeps too slowly at 100 Hz to show the mask. Use another analyzer.');
  }

  /** Each segment's least room under the mask so far, the tightest first. */
  margins(carrierDbm: number): { segment: number; marginDb: number }[] {
    const { levelsDbm, segments } = this;
    const carrierBin = levelsDbm.indexOf(Math.max(...levelsDbm));
    const margins = Array.from({ length: segments }, (_, segment) => ({ segment, marginDb: Infinity }));
    levelsDbm.forEach((levelDbm, bin) => {
      const margin = margins[Math.floor((bin * segments) / levelsDbm.length)];
      margin.marginDb = Math.min(
        margin.marginDb,
        maskDbc((bin - carrierBin) * STEP_HZ) - (levelDbm - carrierDbm),
      );
    });
    return margins.sort((a, b) => a.marginDb - b.marginDb);
  }

  /** Holds one segment until `dwell` resolves, and adds it to the trace. */
  async sweep(segment: number, dwell: () => Promise<void>): Promise<void> {
    const { analyzer, lossDb } = this.receiver;
    const spanHz = BAND_WIDTH_HZ / this.segments;
    const fromHz = segment * spanHz;
    const trace = await this.withHold(async (hold) => {
      await analyzer.use(() => hold.start(BAND_HZ.low + fromHz + spanHz / 2, spanHz));
      await dwell();
      const levels = await analyzer.use(() => hold.stop());
      if (!(await analyzer.use((instrument) => instrument.status())).overload) return levels;
      this.receiver.raiseRange();
      throw new InstrumentFault(OVERLOADED);
    });
    trace.forEach((level, point) => {
      const bin = Math.round((fromHz + (point * spanHz) / (trace.length - 1)) / STEP_HZ);
      this.levelsDbm[bin] = Math.max(this.levelsDbm[bin], level + lossDb);
    });
  }

  capture(carrierDbm: number | null): SpectrumCapture {
    return {
      kind: 'spectrum',
      levelsDbm: this.levelsDbm.slice(),
      startHz: BAND_HZ.low,
      stepHz: STEP_HZ,
      resolutionBandwidthHz: BANDWIDTH_HZ,
      carrierDbm,
    };
  }

  private withHold<T>(work: (hold: MaxHold) => Promise<T>): Promise<T> {
    const attempt = async (fault: InstrumentFault | null): Promise<T> => {
      if (fault) await this.receiver.analyzer.confirmIdentity();
      if (fault || !this.hold) this.hold = await this.receiver.maxHold(BANDWIDTH_HZ);
      return work(this.hold);
    };
    return persist(attempt, this.clock, PATIENT_S, this.signal);
  }
}
