import type { Instrument } from '../rack/instrument.js';
import type { Setting } from '../scpi/commands.js';
import { scientific } from '../scpi/reply.js';
import { Analyzer, IF_HEADROOM_DB, referenceLevel } from './analyzer.js';

/** What the Siglent and Rigol analyzers have in common: no I/Q, no pre-trigger and no overload flag. */
export function sweptOnly(
  instrument: Instrument,
  make: { points: number; fft(): boolean; detector: Setting<string> },
): Analyzer {
  const { commands, status, bay } = instrument;
  status.noError = '0,"No error"';
  commands.formatNumber = (value) => scientific(value, 10, 2).replace(/^\+/, '');
  commands.flag('[:SENSe]:POWer[:RF]:GAIN[:STATe]', false);
  // The trace has a fixed length, and some firmware takes the command all the same.
  commands.accept('[:SENSe]:SWEep:POINts');
  commands.on('[:SENSe]:SWEep:POINts?', () => String(make.points));

  const level = referenceLevel(commands);
  const attenuation = commands.coupled(
    '[:SENSe]:POWer[:RF]:ATTenuation',
    { min: 0, max: 50, unit: 'DB' },
    () => Math.max(0, Math.ceil(level.value) + 10),
  );
  const source = commands.choice(':TRIGger[:SEQuence]:SOURce', ['IMMediate', 'VIDeo', 'EXTernal']);
  const video = commands.number(':TRIGger[:SEQuence]:VIDeo:LEVel', {
    preset: 0,
    min: -300,
    max: 50,
    unit: 'DBM',
  });
  const count = commands.number('[:SENSe]:SWEep:COUNt', { preset: 1, min: 1, max: 9999, integer: true });
  const traceMode = commands.choice(':TRACe#:MODE', ['WRITe', 'MAXHold'], {
    onSet: () => analyzer.sweeper.restartHold(),
  });

  const analyzer: Analyzer = new Analyzer(instrument, {
    attenuationDb: () => attenuation.value,
    ifLimitDbm: () => level.value + IF_HEADROOM_DB,
    // They lock to a reference whenever one is plugged in.
    externalReference: () => true,
    trigger: () => ({
      source: source.value === 'IMM' ? 'free' : source.value === 'VID' ? 'level' : 'external',
      levelDbm: video.value,
      falling: false,
      delayS: 0,
    }),
    sweep: () => ({
      points: make.points,
      peakDetector: make.detector.value === 'POS',
      fft: analyzer.span.value > 0 && make.fft(),
      maxHold: traceMode.value === 'MAXH',
      count: count.value,
    }),
  });
  // Without a flag, the only sign of an overload is a trace that stands above the reference level.
  analyzer.input.listeners.push((reception) => {
    if (bay.faults.has('overload')) reception.levelDbm = level.value + IF_HEADROOM_DB;
  });
  commands.on('[:SENSe]:FREQuency:SPAN:ZERO', () => void (analyzer.span.value = 0));
  commands.on(':INITiate[:IMMediate]', () => analyzer.startSweep(true));
  commands.on(':INITiate:RESTart', () => analyzer.startSweep(false));
  return analyzer;
}
