import { createHash } from 'node:crypto';
import type { MaxHold, Measurement, TriggeredSettings } from '../../instruments/drivers/roles.js';
import type { EnvelopeCapture, IqCapture } from '../captures/capture.js';
import { BenchError } from '../errors.js';
import { type CapturePlan, RANGE_DBM, TRIGGER_DBM, USABLE_SHARE, centreFor } from './capture-plan.js';
import { type Connection, InstrumentFault } from './connection.js';
import { lossAt } from './path-loss.js';

const RANGE_STEP_DB = 10;
const MAX_RANGE_DBM = RANGE_DBM + 2 * RANGE_STEP_DB;
const WEAK_TRIGGER_DBM = TRIGGER_DBM - 20;

export type BurstCapture = IqCapture | EnvelopeCapture;

export function durationOf(capture: BurstCapture): number {
  return capture.kind === 'iq'
    ? capture.samples.length / 2 / capture.sampleRateHz
    : (capture.levelsDbm.length - 1) * capture.intervalS;
}

/** A lab's own driver may lack any mode. */
function lacks(mode: string): never {
  throw new BenchError(`its driver has no ${mode} mode. Add it, or use another analyzer.`);
}

/** The analyzer as seen from the beacon's port: its levels have the path loss in them. */
export class Receiver {
  readonly lossDb: number;
  private rangeDbm = RANGE_DBM;
  triggerDbm = TRIGGER_DBM;
  private lastDigest = '';

  constructor(
    readonly analyzer: Connection<'analyzer'>,
    private readonly channelHz: number,
  ) {
    this.lossDb = lossAt(analyzer.config.pathLoss, channelHz);
  }

  /** At the analyzer's input. */
  private get inputRangeDbm(): number {
    return Math.ceil(this.rangeDbm - this.lossDb);
  }

  /** After an overload. Takes effect at the next set-up, as do the next two. */
  raiseRange(): void {
    this.rangeDbm = Math.min(MAX_RANGE_DBM, this.rangeDbm + RANGE_STEP_DB);
  }

  /** After a burst that was too weak to trigger. */
  lowerTrigger(): void {
    this.triggerDbm = WEAK_TRIGGER_DBM;
  }

  /** Goes back to the usual levels if they suit a burst of this power. Returns whether that changed them. */
  suit(powerDbm: number): boolean {
    const usual = this.rangeDbm === RANGE_DBM && this.triggerDbm === TRIGGER_DBM;
    if (usual || powerDbm > RANGE_DBM - 3 || powerDbm < TRIGGER_DBM + 10) return false;
    [this.rangeDbm, this.triggerDbm] = [RANGE_DBM, TRIGGER_DBM];
    return true;
  }

  async iq(plan: CapturePlan): Promise<Measurement<IqCapture>> {
    const settings = {
      ...this.settings(plan, centreFor(this.channelHz, plan)),
      sampleRateHz: plan.sampleRateHz,
    };
    const measurement = await this.analyzer.prepare((analyzer) => analyzer.iq?.(settings) ?? lacks('iq'));
    return {
      ...measurement,
      fetch: async () => {
        const { samples, sampleRateHz, fullScaleDbm } = await measurement.fetch();
        this.requireFresh(samples);
        return {
          kind: 'iq',
          samples,
          sampleRateHz,
          centerFrequencyHz: settings.centerHz,
          fullScaleDbm: fullScaleDbm + this.lossDb,
          start: null,
          usableBandwidthHz: USABLE_SHARE * sampleRateHz,
          // An analyzer samples its IF, so it has no spike in the band that could excuse a spur.
          dcSpikeHz: 0,
        };
      },
    };
  }

  async zeroSpan(plan: Omit<CapturePlan, 'sampleRateHz'>): Promise<Measurement<EnvelopeCapture>> {
    const settings = { ...this.settings(plan, this.channelHz), bandwidthHz: plan.bandwidthHz };
    const measurement = await this.analyzer.prepare(
      (analyzer) => analyzer.zeroSpan?.(settings) ?? lacks('zeroSpan'),
    );
    return {
      ...measurement,
      fetch: async () => {
        const { levelsDbm, durationS } = await measurement.fetch();
        this.requireFresh(levelsDbm);
        return {
          kind: 'envelope',
          levelsDbm: levelsDbm.map((level) => level + this.lossDb),
          intervalS: durationS / (levelsDbm.length - 1),
          resolutionBandwidthHz: plan.bandwidthHz,
          start: null,
        };
      },
    };
  }

  maxHold(bandwidthHz: number): Promise<MaxHold> {
    const settings = { centerHz: this.channelHz, rangeDbm: this.inputRangeDbm, bandwidthHz };
    return this.analyzer.use((analyzer) => analyzer.maxHold?.(settings) ?? lacks('maxHold'));
  }

  /** Noise makes every record differ. One that comes twice would pass for a burst that was never sent. */
  private requireFresh(record: Float32Array): void {
    const digest = createHash('sha1').update(record).digest('hex');
    if (digest === this.lastDigest)
      throw new InstrumentFault('The analyzer sent its last record again, and took no new one. Restart it.');
    this.lastDigest = digest;
  }

  private settings(
    { preTriggerS, durationS }: Pick<CapturePlan, 'preTriggerS' | 'durationS'>,
    centerHz: number,
  ): TriggeredSettings {
    const triggerDbm = Math.round(this.triggerDbm - this.lossDb);
    return { centerHz, rangeDbm: this.inputRangeDbm, triggerDbm, preTriggerS, durationS };
  }
}
