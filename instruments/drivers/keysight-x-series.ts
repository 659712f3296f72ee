import { BenchError } from '../../src/errors.js';
import { ROUNDING, attenuationDb, holdWith, setBandwidths } from './analyzer-parts.js';
import type { Driver } from './driver.js';
import type {
  Analyzer,
  AnalyzerSettings,
  IqRecord,
  IqSettings,
  MaxHold,
  Measurement,
  ReferenceSource,
  Status,
  SweptSettings,
  TriggeredSettings,
  ZeroSpanRecord,
  ZeroSpanSettings,
} from './roles.js';
import type { Scpi } from './scpi.js';

/** I and Q are peak volts across 50 Ω: 1 V is 10 mW. */
const FULL_SCALE_DBM = 10;
const MAX_ATTENUATION_DB = 50;
const ZERO_SPAN_POINTS = 20001;
const HOLD_POINTS = 1001;
const INPUT_OVERLOAD_OR_OVER_RANGE = 16 | 32;
const REFERENCE_UNLOCKED = 2;

class XSeries implements Analyzer {
  readonly reportsReference = true;
  readonly hasPreTrigger = true;

  constructor(
    private readonly scpi: Scpi,
    private readonly reference: ReferenceSource,
    readonly options: string,
  ) {}

  async iq(settings: IqSettings): Promise<Measurement<IqRecord>> {
    const { scpi } = this;
    await this.enter('BASIC', 'CONF:WAV', settings);
    await scpi.choose('WAV:AVER:STAT', 'OFF');
    await scpi.choose('WAV:DIF:FILT:TYPE', 'FLAT');
    // The rate's own query is known to be unreliable, so each record's sample interval is used instead.
    await scpi.send(`WAV:SRAT ${settings.sampleRateHz}`);
    await scpi.set('WAV:SWE:TIME', settings.durationS, settings.durationS * ROUNDING);
    await this.triggerOnLevel('TRIG:WAV:SOUR', settings);
    return scpi.overlapped('INIT:WAV', () => this.fetchIq(settings));
  }

  async zeroSpan(settings: ZeroSpanSettings): Promise<Measurement<ZeroSpanRecord>> {
    const { scpi } = this;
    await this.enterSwept(settings, 'SAMP', ZERO_SPAN_POINTS);
    await scpi.set('FREQ:SPAN', 0);
    const durationS = await scpi.set('SWE:TIME', settings.durationS, settings.durationS * ROUNDING);
    await this.triggerOnLevel('TRIG:SOUR', settings);
    return scpi.overlapped('INIT:IMM', async () => {
      await scpi.expect('FREQ:CENT', settings.centerHz);
      return { levelsDbm: await this.readTrace(ZERO_SPAN_POINTS), durationS };
    });
  }

  async maxHold(settings: SweptSettings): Promise<MaxHold> {
    await this.enterSwept(settings, 'POS', HOLD_POINTS);
    await this.scpi.choose('TRIG:SOUR', 'IMM');
    return holdWith(this.scpi, 'TRAC1:TYPE', () => this.readTrace(HOLD_POINTS));
  }

  async status(): Promise<Status> {
    const { scpi } = this;
    const overload = await scpi.flags('STAT:QUES:INT:EVEN?', INPUT_OVERLOAD_OR_OVER_RANGE);
    const referenceLost =
      (await scpi.flags('STAT:QUES:FREQ:EVEN?', REFERENCE_UNLOCKED)) ||
      (await scpi.flags('STAT:QUES:FREQ:COND?', REFERENCE_UNLOCKED)) ||
      (this.reference === 'external' && !(await scpi.text('ROSC:SOUR?')).startsWith('EXT'));
    return { overload, referenceLost };
  }

  async restore(): Promise<void> {
    await this.scpi.link.write('*CLS');
    await this.scpi.choose('CAL:AUTO', 'ON');
  }

  private async enter(mode: string, configure: string, settings: AnalyzerSettings): Promise<void> {
    const { scpi } = this;
    // Each mode keeps its own trigger and preamplifier, and a preset resets only the mode that is in use.
    await scpi.link.write(`INST:SEL ${mode}`);
    await scpi.preset();
    await scpi.link.write(`INST:SEL ${mode}`);
    await scpi.settle();
    await scpi.checkErrors(`INST:SEL ${mode}`);
    await scpi.send(configure);
    await this.requireUncorrected();
    await scpi.choose('INIT:CONT', 'OFF');
    // A full alignment would leave the analyzer deaf in mid-series.
    await scpi.choose('CAL:AUTO', 'PART');
    await scpi.choose('ROSC:SOUR:TYPE', this.reference === 'external' ? 'EXT' : 'INT');
    await scpi.set('FREQ:CENT', settings.centerHz);
    await scpi.set('POW:ATT', attenuationDb(settings.rangeDbm, MAX_ATTENUATION_DB));
    await scpi.choose('FORM:DATA', 'REAL,32');
    await scpi.choose('FORM:BORD', 'SWAP');
  }

  /** Both outlive a preset, and would add to the bench's path loss. They are the lab's, so they are left alone. */
  private async requireUncorrected(): Promise<void> {
    const gainDb = await this.scpi.number('CORR:SA:GAIN?');
    if (gainDb !== 0) {
      throw new BenchError(
        `it allows for an external gain of ${gainDb} dB. Set Input/Output > External Gain to 0 dB: the bench applies pathLoss itself.`,
      );
    }
    if (await this.scpi.flags('CORR:CSET:ALL:STAT?', 1)) {
      throw new BenchError(
        'it applies amplitude corrections. Switch Input/Output > Corrections off: the bench applies pathLoss itself.',
      );
    }
  }

  private async enterSwept(settings: SweptSettings, detector: string, points: number): Promise<void> {
    const { scpi } = this;
    await this.enter('SA', 'CONF:SAN', settings);
    await scpi.set('DISP:WIND:TRAC:Y:RLEV', settings.rangeDbm);
    await setBandwidths(scpi, 'BAND', settings.bandwidthHz);
    await scpi.choose('DET:TRAC', detector);
    await scpi.set('SWE:POIN', points);
  }

  private async triggerOnLevel(source: string, settings: TriggeredSettings): Promise<void> {
    const { scpi } = this;
    await scpi.choose(source, 'VID');
    await scpi.set('TRIG:VID:LEV', settings.triggerDbm);
    await scpi.set('TRIG:VID:DEL', -settings.preTriggerS, 1e-4);
    await scpi.choose('TRIG:VID:DEL:STAT', 'ON');
  }

  private async fetchIq(settings: IqSettings): Promise<IqRecord> {
    const { scpi } = this;
    await scpi.expect('FREQ:CENT', settings.centerHz);
    const samples = await scpi.floats('FETC:WAV0?', 2);
    // Whether this reply turns binary too is not documented, and text keeps all of the interval's digits.
    await scpi.link.write('FORM:DATA ASC');
    const [intervalS, , , count] = await scpi.numbers('FETC:WAV1?');
    await scpi.send('FORM:DATA REAL,32');
    const sampleRateHz = 1 / intervalS;
    if (!(Math.abs(sampleRateHz / settings.sampleRateHz - 1) <= ROUNDING)) {
      throw new BenchError(`it sampled at ${sampleRateHz} Hz, not at ${settings.sampleRateHz} Hz as set.`);
    }
    if (samples.length !== 2 * count) {
      throw new BenchError(`FETC:WAV0? gave ${samples.length / 2} samples of ${count}.`);
    }
    return { samples, sampleRateHz, fullScaleDbm: FULL_SCALE_DBM };
  }

  /** The reply holds x, y pairs. The axis is known from the settings, and more exactly than float32 gives it. */
  private async readTrace(points: number): Promise<Float32Array> {
    const pairs = await this.scpi.floats('FETC:SAN1?', 2 * points);
    return pairs.filter((_, index) => index % 2 === 1);
  }
}

export const keysightXSeries: Driver<'analyzer'> = {
  name: 'Keysight X-Series',
  role: 'analyzer',
  matches: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && /^N90[0-4]\d[AB]/i.test(model),
  async open(scpi, { reference }) {
    if (await scpi.number('STAT:QUES:CAL:COND?')) {
      throw new BenchError('it needs an alignment. Run System > Alignments > Align Now on it.');
    }
    return new XSeries(scpi, reference, await scpi.text('*OPT?'));
  },
};
