import { toDecibels } from '../../../src/dsp/statistics.js';
import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { IqRecorder } from '../rack/iq-recorder.js';
import { type Commands, type Handler, parseInRange, type Reply } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { NO_READING } from '../scpi/reply.js';
import { onlyParameter, shortForm } from '../scpi/syntax.js';
import { Analyzer, dataFormat, formatValues, referenceLevel, type TriggerSetup } from './analyzer.js';

const TRIGGER_SOURCES = ['IMMediate', 'VIDeo', 'RFBurst', 'EXTernal1', 'EXTernal2'];
/** The automatic sweep type is FFT up to this resolution bandwidth. */
const FFT_UP_TO_HZ = 210;
const RATE_PER_BANDWIDTH = 1.25;
const MILLIWATTS_PER_SQUARE_PEAK_VOLT = 10;
const INPUT_OVERLOAD = 16;
const REFERENCE_UNLOCKED = 2;

/** Each trigger source has a level, a slope and a delay of its own. */
function triggerSources(commands: Commands): (source: string) => TriggerSetup {
  commands.choice(':TRIGger[:SEQuence]:RFBurst:LEVel:TYPE', ['ABSolute', 'RELative']);
  commands.flag(':TRIGger[:SEQuence]:ATRigger:STATe', false);
  commands.flag(':TRIGger[:SEQuence]:HOLDoff:STATe', false);
  const sources = TRIGGER_SOURCES.slice(1).map((name) => {
    const path = `:TRIGger[:SEQuence]:${name}`;
    const external = name.startsWith('EXT');
    const level = external
      ? commands.number(`${path}:LEVel`, { preset: 1.2, min: -5, max: 5, unit: 'V' })
      : commands.number(`${path}:LEVel[:ABSolute]`, { preset: -25, min: -170, max: 30, unit: 'DBM' });
    const slope = commands.choice(`${path}:SLOPe`, ['POSitive', 'NEGative']);
    const delay = commands.number(`${path}:DELay`, { preset: 1e-6, min: -0.15, max: 0.5, unit: 'S' });
    const delayed = commands.flag(`${path}:DELay:STATe`, false);
    const setup = (): TriggerSetup => ({
      source: external ? 'external' : 'level',
      levelDbm: level.value,
      falling: slope.value === 'NEG',
      delayS: delayed.value ? delay.value : 0,
    });
    return [shortForm(name), setup] as const;
  });
  const bySource = new Map(sources);
  return (source) => bySource.get(source)?.() ?? { source: 'free', levelDbm: 0, falling: false, delayS: 0 };
}

/** The seven scalars of `FETCh:WAVeform1?`. */
function waveformSummary({ samples, rateHz, count }: ReturnType<IqRecorder['record']>): number[] {
  let sum = 0;
  let highest = 0;
  let lowest = Infinity;
  for (let index = 0; index < samples.length; index += 2) {
    const square = samples[index] * samples[index] + samples[index + 1] * samples[index + 1];
    sum += square;
    if (square > highest) highest = square;
    if (square < lowest) lowest = square;
  }
  const dbm = (square: number): number =>
    highest > 1e9 ? NO_READING : toDecibels(MILLIWATTS_PER_SQUARE_PEAK_VOLT * square);
  const meanDbm = dbm(sum / count);
  return [1 / rateHz, meanDbm, meanDbm, count, dbm(highest) - meanDbm, dbm(highest), dbm(lowest)];
}

function waveformMeasurement(commands: Commands): () => { rateHz: number; count: number } {
  const rate = commands.number('[:SENSe]:WAVeform:SRATe', {
    preset: 125e3,
    min: 12.5,
    max: 31.25e6,
    unit: 'HZ',
  });
  const bandwidth = '[:SENSe]:WAVeform:DIF:BANDwidth';
  commands.on(`${bandwidth}?`, () => commands.formatNumber(rate.value / RATE_PER_BANDWIDTH));
  commands.on(bandwidth, (parameters) => {
    const range = { preset: 100e3, min: 10, max: 25e6, unit: 'HZ' } as const;
    rate.value = RATE_PER_BANDWIDTH * parseInRange(onlyParameter(parameters), range);
  });
  const time = commands.number('[:SENSe]:WAVeform:SWEep:TIME', {
    preset: 2e-3,
    min: 1e-6,
    max: 100,
    unit: 'S',
  });
  commands.choice('[:SENSe]:WAVeform:DIF:FILTer:TYPE', ['FLATtop', 'GAUSsian']);
  commands.flag('[:SENSe]:WAVeform:AVERage[:STATe]', false);
  return () => ({ rateHz: rate.value, count: Math.round(time.value * rate.value) + 1 });
}

function housekeeping({ commands, status }: Instrument): void {
  commands.choice(':CALibration:AUTO', ['ON', 'PARTial', 'OFF', 'ALERt'], { nonVolatile: true });
  commands.on('*CAL?', () => '0');
  commands.on(':CALibration[:ALL]?', () => '0');
  commands.number(
    '[:SENSe]:CORRection:SA[:RF]:GAIN',
    { preset: 0, min: -120, max: 120, unit: 'DB' },
    { nonVolatile: true },
  );
  commands.flag('[:SENSe]:CORRection:CSET:ALL[:STATe]', false, { nonVolatile: true });
  commands.flag(':DISPlay:ENABle', true);
  commands.flag('[:SENSe]:POWer[:RF]:GAIN[:STATe]', false);
  commands.number('[:SENSe]:ROSCillator:EXTernal:FREQuency', {
    preset: 10e6,
    min: 1e6,
    max: 50e6,
    unit: 'HZ',
  });
  commands.on(':SYSTem:PRESet', () => commands.reset());
  commands.on(':INSTrument:CATalog?', () => '"SA 1,BASIC 8"');
  status.register(':STATus:QUEStionable:CALibration', { register: status.questionable, bit: 256 });
}

/** Keysight X-Series: the spectrum analyzer and the I/Q analyzer modes. */
export function xSeries(bay: Bay): Instrument {
  const instrument = new Instrument(
    bay,
    `Keysight Technologies,N9020A,${bay.serial},A.25.05`,
    '"503,B25,PFR"',
  );
  const { commands, status } = instrument;
  housekeeping(instrument);

  const mode = commands.choice(':INSTrument[:SELect]', ['SA', 'BASIC'], { onSet: () => analyzer.stop() });
  const attenuation = commands.coupled(
    '[:SENSe]:POWer[:RF]:ATTenuation',
    { min: 0, max: 70, unit: 'DB' },
    () => Math.max(10, 2 * Math.ceil(level.value / 2) + 10),
  );
  const level = referenceLevel(commands);
  const reference = commands.choice('[:SENSe]:ROSCillator:SOURce:TYPE', ['SENSe', 'INTernal', 'EXTernal'], {
    nonVolatile: true,
  });
  const triggerOf = triggerSources(commands);
  const sweptTrigger = commands.choice(':TRIGger[:SEQuence]:SOURce', TRIGGER_SOURCES);
  const waveformTrigger = commands.choice(':TRIGger:WAVeform[:SEQuence]:SOURce', TRIGGER_SOURCES);
  const points = commands.number('[:SENSe]:SWEep:POINts', {
    preset: 1001,
    min: 2,
    max: 40_001,
    integer: true,
  });
  const type = commands.choice('[:SENSe]:SWEep:TYPE', ['SWEep', 'FFT'], {
    onSet: () => (autoType.value = false),
  });
  const autoType = commands.flag('[:SENSe]:SWEep:TYPE:AUTO', true);
  const detector = commands.choice('[:SENSe]:DETector:TRACe#', ['NORMal', 'POSitive', 'SAMPle', 'AVERage']);
  const traceType = commands.choice(':TRACe#:TYPE', ['WRITe', 'MAXHold'], {
    onSet: () => analyzer.sweeper.restartHold(),
  });
  const holdCount = commands.number('[:SENSe]:AVERage:COUNt', {
    preset: 100,
    min: 1,
    max: 10_000,
    integer: true,
  });

  const analyzer: Analyzer = new Analyzer(instrument, {
    attenuationDb: () => attenuation.value,
    ifLimitDbm: () => Infinity,
    // SENSe falls back to the internal reference without any complaint.
    externalReference: () =>
      reference.value === 'EXT' || (reference.value === 'SENS' && !bay.faults.has('lost-reference')),
    trigger: () => triggerOf((mode.value === 'SA' ? sweptTrigger : waveformTrigger).value),
    sweep: () =>
      mode.value !== 'SA'
        ? null
        : {
            points: points.value,
            peakDetector: detector.value === 'POS' || detector.value === 'NORM',
            fft:
              analyzer.span.value > 0 &&
              (autoType.value ? analyzer.resolution.value <= FFT_UP_TO_HZ : type.value === 'FFT'),
            maxHold: traceType.value === 'MAXH',
            count: traceType.value === 'MAXH' ? holdCount.value : 1,
          },
  });
  const { input, acquisition, sweeper } = analyzer;
  const recorder = new IqRecorder(
    { input, acquisition, random: bay.random },
    MILLIWATTS_PER_SQUARE_PEAK_VOLT,
  );
  const waveform = waveformMeasurement(commands);
  commands.onReset(() => recorder.erase());

  const integrity = status.register(':STATus:QUEStionable:INTegrity', {
    register: status.questionable,
    bit: 512,
  });
  const frequency = status.register(':STATus:QUEStionable:FREQuency', {
    register: status.questionable,
    bit: 32,
  });
  const watchReference = (): void => frequency.set(REFERENCE_UNLOCKED, input.referenceLost);
  instrument.refreshers.push(watchReference);
  input.listeners.push(watchReference, ({ overloaded }) => overloaded && integrity.pulse(INPUT_OVERLOAD));
  commands.on('[:SENSe]:ROSCillator:SOURce?', () => (input.locked || input.referenceLost ? 'EXT' : 'INT'));

  const format = dataFormat(commands, 'ASC,8');
  const byteOrder = commands.choice(':FORMat:BORDer', ['NORMal', 'SWAPped']);
  const reply = (values: ArrayLike<number>): Reply =>
    formatValues(
      values,
      { bits: format.value, littleEndian: byteOrder.value === 'SWAP' },
      commands.formatNumber,
    );

  const initiate = (): void =>
    mode.value === 'SA' ? analyzer.startSweep(false) : recorder.start({ ...analyzer.tuning, ...waveform() });
  commands.on(':INITiate[:IMMediate]', initiate);
  commands.on(':INITiate:RESTart', initiate);
  commands.on(':CONFigure?', () => (mode.value === 'SA' ? 'SAN' : 'WAV'));

  /** A measurement's commands exist only in its own mode. */
  function measurement(name: string, ownMode: string, result: (number: number) => ArrayLike<number>): void {
    const on = (pattern: string, handler: Handler): void =>
      commands.on(pattern, (parameters, suffix) => {
        if (mode.value !== ownMode) throw new ScpiError(-113, `${name} needs the mode ${ownMode}`);
        return handler(parameters, suffix);
      });
    const fetch: Handler = (_, suffix) => {
      instrument.wait();
      return reply(result(suffix ?? 1));
    };
    on(`:CONFigure:${name}[:NDEFault]`, () => analyzer.stop());
    on(`:INITiate:${name}`, initiate);
    on(`:FETCh:${name}#?`, fetch);
    on(`:READ:${name}#?`, (parameters, suffix) => {
      initiate();
      return fetch(parameters, suffix);
    });
  }
  measurement('WAVeform', 'BASIC', (number) => {
    if (number > 1) throw new ScpiError(-114);
    return number === 0 ? recorder.record().samples : waveformSummary(recorder.record());
  });
  measurement('SANalyzer', 'SA', (number) => {
    if (number !== 1) throw new ScpiError(-114);
    const { setup, levelsDbm } = sweeper.read();
    const xAt = (share: number): number =>
      setup.spanHz > 0 ? setup.centerHz + (share - 0.5) * setup.spanHz : share * setup.sweepTimeS;
    return levelsDbm.flatMap((levelDbm, point) => [xAt(point / (setup.points - 1)), levelDbm]);
  });
  commands.on(':TRACe[:DATA]?', () => reply(sweeper.read().levelsDbm));
  return instrument;
}
