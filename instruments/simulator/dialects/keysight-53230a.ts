import { fromDecibels } from '../../../src/dsp/statistics.js';
import type { Bay } from '../rack/bay.js';
import { Counter, type Counting, type Reading } from '../rack/counter.js';
import { Instrument } from '../rack/instrument.js';
import { detectorTrigger, shareTrigger } from '../rack/rf-input.js';
import { type Commands, parseInRange, type Reply } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { block, OVERLOAD_READING, packReals, scientific } from '../scpi/reply.js';
import { onlyParameter, takeChannel } from '../scpi/syntax.js';
import { dataFormat } from './analyzer.js';

const TIME_BASE_FAULT = 1024;
const GATE = { preset: 0.1, min: 1e-6, max: 1000, unit: 'S' } as const;
const COUNT = { preset: 1, min: 1, max: 1_000_000, integer: true };
/** With its automatic gate, a burst measurement leaves the edges out. */
const AUTOMATIC_BURST_GATE = { delayS: 0.002, gateS: 0.4 };

type Gating = Pick<Counting, 'trigger' | 'delayS' | 'gateS'>;

function burstGating(commands: Commands): () => Gating {
  const path = '[:SENSe]:FREQuency:BURSt:GATE';
  const threshold = commands.number(':INPut3:BURSt:LEVel', { preset: -6, min: -12, max: -6, unit: 'DB' });
  const automatic = commands.flag(`${path}:AUTO`, true);
  const delay = commands.number(`${path}:DELay`, { preset: 0, min: 0, max: 10, unit: 'S' });
  const time = commands.number(`${path}:TIME`, { ...GATE, preset: 1e-6, max: 100 });
  commands.flag(`${path}:NARRow`, false);
  return () => ({
    trigger: shareTrigger(fromDecibels(threshold.value)),
    ...(automatic.value ? AUTOMATIC_BURST_GATE : { delayS: delay.value, gateS: time.value }),
  });
}

function frequencyGating(commands: Commands): () => Gating {
  const source = commands.choice('[:SENSe]:FREQuency:GATE:SOURce', ['TIME', 'ADVanced']);
  const time = commands.number('[:SENSe]:FREQuency:GATE:TIME', GATE);
  const start = commands.choice('[:SENSe]:GATE:STARt:SOURce', ['IMMediate', 'EXTernal']);
  const slope = commands.choice('[:SENSe]:GATE:STARt:SLOPe', ['NEGative', 'POSitive']);
  const delayed = commands.choice('[:SENSe]:GATE:STARt:DELay:SOURce', ['IMMediate', 'TIME']);
  const delay = commands.number('[:SENSe]:GATE:STARt:DELay:TIME', { ...GATE, preset: 0, min: 0 });
  const held = commands.choice('[:SENSe]:GATE:STOP:HOLDoff:SOURce', ['IMMediate', 'TIME']);
  const hold = commands.number('[:SENSe]:GATE:STOP:HOLDoff:TIME', GATE);
  commands.choice('[:SENSe]:GATE:STOP:SOURce', ['IMMediate', 'EXTernal']);
  commands.choice('[:SENSe]:GATE:EXTernal:SOURce', ['BNC']);
  commands.choice('[:SENSe]:FREQuency:MODE', ['AUTO', 'RECiprocal', 'CONTinuous']);
  commands.flag(':OUTPut[:STATe]', false);
  return () =>
    source.value === 'TIME'
      ? { trigger: null, delayS: 0, gateS: time.value }
      : {
          trigger: start.value === 'EXT' ? detectorTrigger(slope.value === 'NEG') : null,
          delayS: delayed.value === 'TIME' ? delay.value : 0,
          gateS: held.value === 'TIME' ? hold.value : GATE.min,
        };
}

/** Keysight 53230A with the 6 GHz channel and the pulse option. */
export function keysight53230(bay: Bay): Instrument {
  const instrument = new Instrument(
    bay,
    `AGILENT TECHNOLOGIES,53230A,${bay.serial},02.05-1519.666-1.19-4.15`,
    '"010,106,150"',
  );
  const { commands, status } = instrument;
  commands.formatNumber = (value) => scientific(value, 15);
  commands.flag(':DISPlay[:WINDow][:STATe]', true);

  const kept = { nonVolatile: true };
  const automatic = commands.flag('[:SENSe]:ROSCillator:SOURce:AUTO', true, kept);
  const reference = commands.choice('[:SENSe]:ROSCillator:SOURce', ['INTernal', 'EXTernal'], {
    ...kept,
    onSet: () => (automatic.value = false),
  });
  commands.number(
    '[:SENSe]:ROSCillator:EXTernal:FREQuency',
    { preset: 10e6, min: 1e6, max: 10e6, unit: 'HZ' },
    kept,
  );
  const counter = new Counter(instrument, () =>
    automatic.value ? !bay.faults.has('lost-reference') : reference.value === 'EXT',
  );
  const watchReference = (): void => status.questionable.set(TIME_BASE_FAULT, counter.input.referenceLost);
  instrument.refreshers.push(watchReference);
  counter.input.listeners.push(watchReference);
  commands.on('[:SENSe]:ROSCillator:EXTernal:CHECk', () => {
    if (automatic.value || reference.value !== 'EXT')
      throw new ScpiError(-221, 'the reference is not external');
    if (counter.input.referenceLost) throw new ScpiError(-240, 'no valid external time base');
  });

  const timeout = commands.setting<number>(
    ':SYSTem:TIMeout',
    1,
    {
      parse(parameters) {
        const text = onlyParameter(parameters);
        if (/^(INF(INITY)?|\+?9\.90*E\+?0*37)$/i.test(text)) return Infinity;
        return parseInRange(text, { preset: Infinity, min: 0.01, max: 2000, unit: 'S' });
      },
      format: (seconds) => commands.formatNumber(Math.min(seconds, OVERLOAD_READING)),
    },
    kept,
  );
  const gatings = { 'FREQ:BURS': burstGating(commands), FREQ: frequencyGating(commands) };
  const triggerSource = commands.choice(':TRIGger:SOURce', ['IMMediate', 'EXTernal']);
  const triggerSlope = commands.choice(':TRIGger:SLOPe', ['NEGative', 'POSitive']);
  const triggerDelay = commands.number(':TRIGger:DELay', { preset: 0, min: 0, max: 3600, unit: 'S' });
  const triggers = commands.number(':TRIGger:COUNt', COUNT);
  const samples = commands.number(':SAMPle:COUNt', COUNT);
  let configured: { name: keyof typeof gatings; channel: number } = { name: 'FREQ', channel: 1 };
  commands.onReset(() => (configured = { name: 'FREQ', channel: 1 }));

  function initiate(): void {
    const gating = gatings[configured.name]();
    const common = { channel: configured.channel, timeoutS: timeout.value };
    if (gating.trigger)
      return counter.initiate({ ...common, ...gating, gates: 1, triggers: triggers.value * samples.value });
    const trigger = triggerSource.value === 'EXT' ? detectorTrigger(triggerSlope.value === 'NEG') : null;
    const delayS = gating.delayS + triggerDelay.value;
    counter.initiate({
      ...common,
      ...gating,
      trigger,
      delayS,
      gates: samples.value,
      triggers: triggers.value,
    });
  }

  const format = dataFormat(commands, 'ASC,15');
  const byteOrder = commands.choice(':FORMat:BORDer', ['NORMal', 'SWAPped']);
  const bytesOf = (readings: Reading[]): Buffer => {
    const values = readings.map(({ frequencyHz }) => frequencyHz);
    if (format.value) return packReals(values, 64, byteOrder.value === 'SWAP');
    return Buffer.from(values.map((value) => commands.formatNumber(value)).join(','));
  };
  // In binary, FETCh? and READ? send a block of indefinite length; R? and DATA:REMove? send a definite one.
  const fetch = (): Reply => [Buffer.from(format.value ? '#0' : ''), bytesOf(counter.fetch())];
  const read = (): Reply => {
    counter.restart();
    initiate();
    return fetch();
  };
  const remove = ([count = 'MAX']: string[]): Buffer =>
    bytesOf(counter.readings.splice(0, parseInRange(count, COUNT)));

  for (const [name, node] of [
    ['FREQ', 'FREQuency'],
    ['FREQ:BURS', 'FREQuency:BURSt'],
  ] as const) {
    const configure = (parameters: string[]): void => {
      const channel = takeChannel(parameters).channel ?? (name === 'FREQ' ? 1 : 3);
      if (channel < 1 || channel > 3 || (name === 'FREQ:BURS' && channel !== 3))
        throw new ScpiError(-224, 'channel');
      counter.restart();
      configured = { name, channel };
      triggers.value = samples.value = 1;
      triggerSource.value = 'IMM';
    };
    commands.on(`:CONFigure:${node}`, configure);
    commands.on(`:MEASure:${node}?`, (parameters) => {
      configure(parameters);
      return read();
    });
  }
  commands.on(':CONFigure?', () => `"${configured.name} (@${configured.channel})"`);
  commands.on('[:SENSe]:FUNCtion[:ON]?', () => `"${configured.name} ${configured.channel}"`);
  commands.on(':INITiate[:IMMediate]', initiate);
  commands.on(':FETCh?', fetch);
  commands.on(':READ?', read);
  commands.on(':R?', (parameters) => block(remove(parameters)));
  commands.on(':DATA:REMove?', (parameters) => {
    if (counter.readings.length === 0) throw new ScpiError(-230);
    return format.value ? block(remove(parameters)) : [remove(parameters)];
  });
  commands.on(':DATA:POINts?', () => `+${counter.readings.length}`);
  return instrument;
}
