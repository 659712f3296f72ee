import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { IqRecorder, MAX_IQ_SAMPLES } from '../rack/iq-recorder.js';
import { type Commands, parseInRange, type Reply, type Setting } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { parseChoice, parseString } from '../scpi/syntax.js';
import {
  Analyzer,
  dataFormat,
  formatValues,
  IF_HEADROOM_DB,
  referenceLevel,
  type TriggerSetup,
} from './analyzer.js';

const MODELS = { FSV: 'FSV-7', FSW: 'FSW-8', FPL: 'FPL1003' };
const TRIGGER_SOURCES = ['IMMediate', 'EXTernal', 'IFPower', 'IQPower', 'RFPower', 'VIDeo'];
const MILLIWATTS_PER_SQUARE_RMS_VOLT = 20;
const COMPATIBLE_RUN = 512 * 1024;
const FFT_UP_TO_HZ = 1000;
const RF_OVERLOAD = 1;
const IF_OVERLOAD = 4;
const EXTERNAL_REFERENCE_MISSING = 256;
const RATE = { preset: 32e6, min: 100, max: 45e6, unit: 'HZ' } as const;
const LENGTH = { preset: 1001, min: 1, max: MAX_IQ_SAMPLES, integer: true };

/** Runs of I values, each followed by as many Q values. */
function inRuns(pairs: Float32Array, runLength: number): Float32Array {
  const values = new Float32Array(pairs.length);
  for (let first = 0; 2 * first < pairs.length; first += runLength) {
    const length = Math.min(runLength, pairs.length / 2 - first);
    for (let index = 0; index < length; index++) {
      values[2 * first + index] = pairs[2 * (first + index)];
      values[2 * first + length + index] = pairs[2 * (first + index) + 1];
    }
  }
  return values;
}

class TriggerSettings {
  readonly source: Setting<string>;
  readonly slope: Setting<string>;
  /** Despite its name, HOLDoff is the trigger's offset. */
  readonly offset: Setting<number>;
  private readonly levels: Record<string, () => number>;

  constructor(commands: Commands, referenceDbm: Setting<number>) {
    const path = ':TRIGger#[:SEQuence]';
    this.source = commands.choice(`${path}:SOURce`, TRIGGER_SOURCES);
    this.slope = commands.choice(`${path}:SLOPe`, ['POSitive', 'NEGative']);
    this.offset = commands.number(`${path}:HOLDoff[:TIME]`, { preset: 0, min: -100, max: 30, unit: 'S' });
    commands.number(`${path}:IFPower:HYSTeresis`, { preset: 3, min: 3, max: 50, unit: 'DB' });
    commands.number(`${path}:IFPower:HOLDoff`, { preset: 0, min: 0, max: 10, unit: 'S' });
    const level = (name: string): (() => number) => {
      const setting = commands.number(`${path}:LEVel:${name}`, {
        preset: -20,
        min: -130,
        max: 30,
        unit: 'DBM',
      });
      return () => setting.value;
    };
    // The video level is a percentage of the display's 100 dB.
    const video = commands.number(`${path}:LEVel:VIDeo`, { preset: 50, min: 0, max: 100 });
    this.levels = {
      IFP: level('IFPower'),
      IQP: level('IQPower'),
      RFP: level('RFPower'),
      VID: () => referenceDbm.value - 100 + video.value,
    };
  }

  get setup(): TriggerSetup {
    const source = this.source.value;
    return {
      source: source === 'IMM' ? 'free' : source === 'EXT' ? 'external' : 'level',
      levelDbm: this.levels[source]?.() ?? 0,
      falling: this.slope.value === 'NEG',
      delayS: this.offset.value,
    };
  }
}

/** Measurement channels, each a spectrum or an I/Q analyzer. Here they share their settings. */
function channels(commands: Commands, select: (iq: boolean) => void): void {
  const types = new Map<string, string>();
  const preset = (): void => {
    types.clear();
    types.set('Spectrum', 'SAN');
  };
  preset();
  commands.onReset(preset);
  const typeOf = (text = ''): string => parseChoice(text, ['SANalyzer', 'IQ']);
  const create = (type: string | undefined, name = ''): void => {
    if (types.has(parseString(name))) throw new ScpiError(-221, 'the channel name is in use');
    types.set(parseString(name), typeOf(type));
    select(typeOf(type) === 'IQ');
  };
  commands.on(':INSTrument:CREate[:NEW]', ([type, name]) => create(type, name));
  commands.on(':INSTrument:CREate:REPLace', ([old = '', type, name]) => {
    types.delete(parseString(old));
    create(type, name);
  });
  commands.on(':INSTrument:DELete', ([name = '']) => void types.delete(parseString(name)));
  commands.on(':INSTrument:LIST?', () => [...types].map(([name, type]) => `'${type}','${name}'`).join(','));
  commands.on(':INSTrument[:SELect]', ([which = '']) => {
    select(typeOf(/^["']/.test(which) ? types.get(parseString(which)) : which) === 'IQ');
  });
}

/** Rohde & Schwarz FSV, FSW and FPL: spectrum and I/Q analyzer. */
export function rohdeSchwarzFs(bay: Bay, model: keyof typeof MODELS): Instrument {
  const instrument = new Instrument(
    bay,
    `Rohde&Schwarz,${MODELS[model]},SIM.0000K00/${bay.serial},3.50`,
    'B4,B22',
  );
  const { commands, status } = instrument;
  status.noError = '0,"No error"';
  commands.formatNumber = (value) => String(Number(value.toPrecision(12))).toUpperCase();
  commands.flag(':SYSTem:DISPlay:UPDate', false);
  commands.flag(':INPut#:GAIN:STATe', false);
  commands.accept(':INPut#:ATTenuation:PROTection:RESet');
  commands.number('[:SENSe]:ROSCillator:EXTernal#:FREQuency', {
    preset: 10e6,
    min: 1e6,
    max: 50e6,
    unit: 'HZ',
  });

  const iq = commands.flag(':TRACe#:IQ[:STATe]', false, { onSet: () => analyzer.stop() });
  channels(commands, (on) => {
    iq.value = on;
    analyzer.stop();
  });
  commands.on(':INSTrument[:SELect]?', () => (iq.value ? 'IQ' : 'SAN'));
  const rate = commands.number(':TRACe#:IQ:SRATe', RATE);
  const length = commands.number(':TRACe#:IQ:RLENgth', LENGTH);
  commands.on(':TRACe#:IQ:BWIDth?', () => commands.formatNumber(0.8 * rate.value));
  // Which order is the preset differs between the manuals.
  const orders = model === 'FSV' ? ['IQPair', 'IQBLock', 'COMPatible'] : ['IQBLock', 'IQPair', 'COMPatible'];
  const order = commands.choice(':TRACe#:IQ:DATA:FORMat', orders);

  const level = referenceLevel(commands);
  const attenuation = commands.coupled(':INPut#:ATTenuation', { min: 0, max: 75, unit: 'DB' }, () =>
    Math.max(0, Math.ceil(level.value) + 10),
  );
  const reference = commands.choice('[:SENSe]:ROSCillator:SOURce', ['INTernal', 'EXTernal']);
  const trigger = new TriggerSettings(commands, level);
  const points = commands.number('[:SENSe]:SWEep[:WINDow#]:POINts', {
    preset: model === 'FSV' ? 691 : 1001,
    min: 101,
    max: model === 'FSV' ? 32_001 : 100_001,
    integer: true,
  });
  const type = commands.choice('[:SENSe]:SWEep:TYPE', ['AUTO', 'SWEep', 'FFT']);
  const count = commands.number('[:SENSe]:SWEep:COUNt', { preset: 0, min: 0, max: 200_000, integer: true });
  const detector = commands.choice('[:SENSe][:WINDow#]:DETector#[:FUNCtion]', [
    'APEak',
    'POSitive',
    'SAMPle',
    'RMS',
  ]);
  const traceMode = commands.choice(':DISPlay[:WINDow#]:TRACe#:MODE', ['WRITe', 'MAXHold'], {
    onSet: () => analyzer.sweeper.restartHold(),
  });

  const analyzer: Analyzer = new Analyzer(instrument, {
    attenuationDb: () => attenuation.value,
    ifLimitDbm: () => level.value + IF_HEADROOM_DB,
    externalReference: () => reference.value === 'EXT',
    trigger: () => trigger.setup,
    sweep: () =>
      iq.value
        ? null
        : {
            points: points.value,
            peakDetector: detector.value === 'POS' || detector.value === 'APE',
            fft:
              analyzer.span.value > 0 &&
              (type.value === 'AUTO' ? analyzer.resolution.value <= FFT_UP_TO_HZ : type.value === 'FFT'),
            maxHold: traceMode.value === 'MAXH',
            count: Math.max(1, count.value),
          },
  });
  const { input, acquisition, sweeper } = analyzer;
  const recorder = new IqRecorder({ input, acquisition, random: bay.random }, MILLIWATTS_PER_SQUARE_RMS_VOLT);
  commands.onReset(() => recorder.erase());

  // In the I/Q analyzer, the sweep time is another way to give the record's length.
  let sweepTimeS = analyzer.sweepTime.value;
  instrument.refreshers.push(() => {
    if (iq.value && analyzer.sweepTime.value !== sweepTimeS)
      length.value = Math.ceil(analyzer.sweepTime.value * rate.value);
    if (iq.value) analyzer.sweepTime.value = length.value / rate.value;
    sweepTimeS = analyzer.sweepTime.value;
  });
  commands.on(':TRACe#:IQ:SET', (parameters) => {
    if (parameters.length !== 7) throw new ScpiError(-109);
    const [, , rateText, source, slope, preTrigger, samples] = parameters;
    rate.value = parseInRange(rateText, RATE);
    length.value = parseInRange(samples, LENGTH);
    trigger.source.value = parseChoice(source, TRIGGER_SOURCES);
    trigger.slope.value = parseChoice(slope, ['POSitive', 'NEGative']);
    trigger.offset.value = -parseInRange(preTrigger, { ...LENGTH, min: -LENGTH.max }) / rate.value;
  });

  const power = status.register(':STATus:QUEStionable:POWer', { register: status.questionable, bit: 8 });
  const frequency = status.register(':STATus:QUEStionable:FREQuency', {
    register: status.questionable,
    bit: 32,
  });
  const watchReference = (): void => frequency.set(EXTERNAL_REFERENCE_MISSING, input.referenceLost);
  instrument.refreshers.push(watchReference);
  input.listeners.push(watchReference, ({ overloaded, levelDbm }) => {
    if (overloaded) power.pulse(levelDbm > level.value ? IF_OVERLOAD : RF_OVERLOAD);
  });

  const format = dataFormat(commands, 'ASC,0');
  const reply = (values: ArrayLike<number>): Reply =>
    formatValues(values, { bits: format.value, littleEndian: true }, commands.formatNumber);
  const capture = (): void => recorder.start({ ...analyzer.tuning, rateHz: rate.value, count: length.value });
  function stored([offset = '0', wanted = 'MAX']: string[]): Reply {
    const { samples, count: held } = recorder.record();
    const first = parseInRange(offset, { ...LENGTH, min: 0, max: held - 1 });
    const pairs = samples.subarray(
      2 * first,
      2 * (first + parseInRange(wanted, { ...LENGTH, max: held - first })),
    );
    return reply(
      order.value === 'IQP' ? pairs : inRuns(pairs, order.value === 'COMP' ? COMPATIBLE_RUN : held),
    );
  }

  commands.on(':INITiate#[:IMMediate]', () => (iq.value ? capture() : analyzer.startSweep(false)));
  commands.on(':INITiate#:CONMeas', () => analyzer.startSweep(true));
  commands.on(':TRACe#:IQ:DATA:MEMory?', stored);
  commands.on(':TRACe#:IQ:DATA?', () => {
    if (!iq.value) throw new ScpiError(-221, 'the I/Q analyzer is off');
    capture();
    instrument.wait();
    return stored([]);
  });
  commands.on(':TRACe#[:DATA]?', () => reply(sweeper.read().levelsDbm));
  return instrument;
}
