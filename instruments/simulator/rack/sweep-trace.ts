import { fromDecibels, toDecibels } from '../../../src/dsp/statistics.js';
import type { Random } from '../random.js';
import { NO_READING } from '../scpi/reply.js';
import { peakShare } from '../signal/emission.js';
import { gaussianGain, ResolutionFilter } from '../signal/resolution-filter.js';
import { noiseMwPerHz } from './iq-recorder.js';
import type { Reception } from './rf-input.js';

export interface SweepSetup {
  centerHz: number;
  /** 0 shows power against time. */
  spanHz: number;
  resolutionHz: number;
  sweepTimeS: number;
  points: number;
  attenuationDb: number;
  /** Each point keeps the peak of its stretch, and not one sample. */
  peakDetector: boolean;
  /** The whole span is seen at once, and not one frequency after another. */
  fft: boolean;
  maxHold: boolean;
}

/** A peak detector shows noise this far above its mean. */
const NOISE_CREST_DB = 5;

/** The points of a trace. Each holds only what the sweep met while it passed there. */
export class SweepTrace {
  private readonly milliwatts: Float64Array;
  private filter: ResolutionFilter | null = null;
  private unreadable = false;

  constructor(readonly setup: SweepSetup) {
    this.milliwatts = new Float64Array(setup.points);
  }

  clear(): void {
    this.milliwatts.fill(0);
    this.unreadable = false;
  }

  /** Adds what the sweep that began at `sweepS` saw of a burst between two times. */
  paint(reception: Reception, sweepS: number, fromS: number, untilS: number): void {
    this.unreadable ||= reception.unreadable;
    const seen = { fromS: Math.max(fromS, sweepS), untilS: Math.min(untilS, sweepS + this.setup.sweepTimeS) };
    if (seen.untilS <= seen.fromS) return;
    if (this.setup.spanHz === 0) this.paintEnvelope(reception, sweepS, seen);
    else this.paintSpectrum(reception, sweepS, seen);
  }

  levelsDbm(random: Random): number[] {
    const { attenuationDb, resolutionHz, peakDetector } = this.setup;
    const noiseMw =
      noiseMwPerHz(attenuationDb) * resolutionHz * fromDecibels(peakDetector ? NOISE_CREST_DB : 0);
    return Array.from(this.milliwatts, (signalMw) => {
      const levelDbm = toDecibels(signalMw + noiseMw * fromDecibels(random.gaussian(1)));
      return this.unreadable ? NO_READING : levelDbm;
    });
  }

  private paintEnvelope(reception: Reception, sweepS: number, seen: { fromS: number; untilS: number }): void {
    const { emission, levelDbm } = reception;
    const { centerHz, resolutionHz, sweepTimeS, points, peakDetector } = this.setup;
    const steadyMw =
      fromDecibels(levelDbm) * gaussianGain(emission.carrier.frequencyHz - centerHz, resolutionHz);
    const stepS = sweepTimeS / (points - 1);
    const reachS = peakDetector ? stepS / 2 : 0;
    const last = Math.round((seen.untilS - sweepS) / stepS);
    for (let point = Math.round((seen.fromS - sweepS) / stepS); point <= last; point++) {
      const timeS = sweepS + point * stepS;
      this.hold(point, steadyMw * peakShare(emission, timeS - reachS, timeS + reachS));
    }
  }

  private paintSpectrum(reception: Reception, sweepS: number, seen: { fromS: number; untilS: number }): void {
    const { emission, levelDbm, referenceError } = reception;
    const { centerHz, spanHz, resolutionHz, sweepTimeS, points, fft } = this.setup;
    const filter = (this.filter ??= new ResolutionFilter(resolutionHz));
    const steadyMw = fromDecibels(levelDbm);
    const frequencyAt = (point: number): number =>
      centerHz * (1 + referenceError) + spanHz * (point / (points - 1) - 0.5);
    const pointAt = (timeS: number): number => ((timeS - sweepS) / sweepTimeS) * (points - 1);

    const endS = Math.min(seen.untilS, emission.startS + emission.envelope.endS + filter.reachS);
    let timeS = Math.max(seen.fromS, emission.startS + emission.envelope.onsetS - filter.reachS);
    for (; timeS < endS; timeS += filter.stepS) {
      const nextS = Math.min(endS, timeS + filter.stepS);
      const [low, high] = fft ? [0, points - 1] : [pointAt(timeS), pointAt(nextS)];
      const response = filter.responseAt(emission, (timeS + nextS) / 2, frequencyAt(high) - frequencyAt(low));
      for (let point = Math.round(low); point <= Math.round(high); point++) {
        const share = response(
          frequencyAt(Math.max(low, point - 0.5)),
          frequencyAt(Math.min(high, point + 0.5)),
        );
        this.hold(point, steadyMw * share);
      }
    }
  }

  private hold(point: number, milliwatts: number): void {
    if (milliwatts > this.milliwatts[point]) this.milliwatts[point] = milliwatts;
  }
}
