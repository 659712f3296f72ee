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

/** I and Q are RMS volts across 50 Ω: 1 V is 20 mW, 3.01 dB more than on a Keysight. */
const FULL_SCALE_DBM = 10 * Math.log10(20);
const MAX_ATTENUATION_DB = 40;
const ZERO_SPAN_POINTS = 20001;
const HOLD_POINTS = 1001;
/** RF overload, IF overload, and the input cut off for its protection. Bit 1 is underload on the FSV. */
const OVERLOADS = 1 | 4 | 8;
const OSCILLATOR_UNLOCKED_OR_NO_REFERENCE = 2 | 256;

class FsAnalyzer implements Analyzer {
  readonly reportsReference = true;
  readonly hasPreTrigger = true;

  constructor(
    private readonly scpi: Scpi,
    private readonly reference: ReferenceSource,
    readonly options: string,
    private readonly enterIq: string,
  ) {}

  async iq(settings: IqSettings): Promise<Measurement<IqRecord>> {
    const { scpi } = this;
    await scpi.preset();
    await scpi.send(this.enterIq);
    await this.tune(settings);
    const sampleRateHz = await scpi.set(
      'TRAC:IQ:SRAT',
      settings.sampleRateHz,
      settings.sampleRateHz * ROUNDING,
    );
    const count = await scpi.set('TRAC:IQ:RLEN', Math.round(settings.durationS * sampleRateHz));
    await scpi.choose('TRAC:IQ:DATA:FORM', 'IQP');
    await this.triggerOnLevel(settings);
    return scpi.overlapped('INIT:IMM', async () => {
      await scpi.expect('FREQ:CENT', settings.centerHz);
      await scpi.expect('TRAC:IQ:SRAT', sampleRateHz);
      // TRAC:IQ:DATA? would start a new capture.
      const samples = await this.scpi.floats('TRAC:IQ:DATA:MEM?', 2 * count);
      return { samples, sampleRateHz, fullScaleDbm: FULL_SCALE_DBM };
    });
  }

  async zeroSpan(settings: ZeroSpanSettings): Promise<Measurement<ZeroSpanRecord>> {
    const { scpi } = this;
    await this.enterSwept(settings, 'SAMP', ZERO_SPAN_POINTS);
    await scpi.set('FREQ:SPAN', 0);
    const durationS = await scpi.set('SWE:TIME', settings.durationS, settings.durationS * ROUNDING);
    await this.triggerOnLevel(settings);
    return scpi.overlapped('INIT:IMM', async () => {
      await scpi.expect('FREQ:CENT', settings.centerHz);
      return { levelsDbm: await this.scpi.floats('TRAC? TRACE1', ZERO_SPAN_POINTS), durationS };
    });
  }

  async maxHold(settings: SweptSettings): Promise<MaxHold> {
    await this.enterSwept(settings, 'POS', HOLD_POINTS);
    // An FFT sweep can take far longer than its stated time, and the stated time is what the dwell rests on.
    await this.scpi.choose('SWE:TYPE', 'SWE');
    return holdWith(this.scpi, 'DISP:TRAC:MODE', () => this.scpi.floats('TRAC? TRACE1', HOLD_POINTS));
  }

  async status(): Promise<Status> {
    const { scpi } = this;
    const overload = await scpi.flags('STAT:QUES:POW:EVEN?', OVERLOADS);
    const referenceLost =
      (await scpi.flags('STAT:QUES:FREQ:EVEN?', OSCILLATOR_UNLOCKED_OR_NO_REFERENCE)) ||
      (await scpi.flags('STAT:QUES:FREQ:COND?', OSCILLATOR_UNLOCKED_OR_NO_REFERENCE));
    return { overload, referenceLost };
  }

  private async tune(settings: AnalyzerSettings): Promise<void> {
    const { scpi } = this;
    await scpi.choose('INIT:CONT', 'OFF');
    await scpi.choose('ROSC:SOUR', this.reference === 'external' ? 'EXT' : 'INT');
    await scpi.set('FREQ:CENT', settings.centerHz);
    await scpi.set('INP:ATT', attenuationDb(settings.rangeDbm, MAX_ATTENUATION_DB));
    await scpi.set('DISP:WIND:TRAC:Y:RLEV', settings.rangeDbm);
    await scpi.choose('FORM', 'REAL,32');
  }

  private async enterSwept(settings: SweptSettings, detector: string, points: number): Promise<void> {
    const { scpi } = this;
    await scpi.preset();
    await this.tune(settings);
    await setBandwidths(scpi, 'BAND', settings.bandwidthHz);
    await scpi.choose('SENS:WIND1:DET', detector);
    await scpi.set('SWE:POIN', points);
  }

  private async triggerOnLevel(settings: TriggeredSettings): Promise<void> {
    const { scpi } = this;
    await scpi.choose('TRIG:SEQ:SOUR', 'IFP');
    await scpi.set('TRIG:LEV:IFP', settings.triggerDbm);
    // Despite its name this is the trigger offset.
    await scpi.set('TRIG:HOLD', -settings.preTriggerS, 1e-4);
  }
}

export const rohdeSchwarzFs: Driver<'analyzer'> = {
  name: 'Rohde & Schwarz FSV, FSW, FPL',
  role: 'analyzer',
  matches: ({ maker, model }) => /^(Rohde|R&S)/i.test(maker) && /^(FSV|FSW|FPL)/i.test(model),
  async open(scpi, { identity, reference }) {
    // The first FSV and FSVA have no measurement channels to create. FSV-30 is one of them, FSV3030 is not.
    const hasChannels = !/^FSVA?-?\d{1,2}(?!\d)/i.test(identity.model);
    const enterIq = hasChannels ? "INST:CRE:NEW IQ,'IQ Analyzer'" : 'TRAC:IQ:STAT ON';
    return new FsAnalyzer(scpi, reference, await scpi.text('*OPT?'), enterIq);
  },
};
