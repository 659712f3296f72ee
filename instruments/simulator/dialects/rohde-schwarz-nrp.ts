import { fromDecibels, toDecibels } from '../../../src/dsp/statistics.js';
import type { Window } from '../rack/acquisition.js';
import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { levelTrigger, type Reception } from '../rack/rf-input.js';
import { SPECIFICATIONS } from '../rack/roles.js';
import type { Reply } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { NO_READING, OVERLOAD_READING, scientific } from '../scpi/reply.js';
import { compileHeader, onlyParameter, parseString, shortForm } from '../scpi/syntax.js';
import { dataFormat, formatValues } from './analyzer.js';

const FUNCTIONS = ['POWer:AVG', 'POWer:BURSt:AVG', 'XTIMe:POWer'];
const LIMIT_DBM = 23;
const NOISE_MW = 1e-7;
const AVERAGING_STEPS = 2000;
const BUSY = 2;

/** Mean power between two times, from `steps` samples of the envelopes. */
function meanMw(receptions: Reception[], fromS: number, untilS: number, steps: number): number {
  let sum = 0;
  for (const { emission, levelDbm } of receptions) {
    const steadyMw = fromDecibels(levelDbm);
    for (let step = 0.5; step < steps; step++) {
      sum += steadyMw * emission.envelope.at(fromS + ((untilS - fromS) * step) / steps - emission.startS);
    }
  }
  return sum / steps;
}

/** Rohde & Schwarz NRPxxSN power sensor: continuous average, burst average and trace. */
export function rohdeSchwarzNrp(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `ROHDE&SCHWARZ,NRP18SN,${bay.serial},02.40`);
  const { commands, status } = instrument;
  status.noError = '0,"No error"';
  commands.formatNumber = (value) => scientific(value, 7, 2).replace(/^\+/, '');
  commands.number('[:SENSe#]:FREQuency', { preset: 50e6, min: 0, max: 18e9, unit: 'HZ' });
  commands.number('[:SENSe#][:POWer]:BURSt:DTOLerance', { preset: 1e-6, min: 0, max: 0.3, unit: 'S' });
  commands.number('[:SENSe#]:AVERage:COUNt', { preset: 4, min: 1, max: 65_536, integer: true });
  commands.number(':TRIGger:COUNt', { preset: 1, min: 1, max: 1, integer: true });
  for (const path of ['AVERage[:STATe]', 'AVERage:COUNt:AUTO', 'TRACe:AVERage[:STATe]'])
    commands.flag(`[:SENSe#]:${path}`, true);
  commands.flag(':TRIGger:ATRigger[:STATe]', false);
  commands.flag(':INITiate:CONTinuous', false);

  const selected = commands.setting('[:SENSe#]:FUNCtion', 'POW:AVG', {
    parse(parameters) {
      const written = parseString(onlyParameter(parameters)).toUpperCase();
      const name = FUNCTIONS.find((each) => compileHeader(each).test(written));
      if (!name) throw new ScpiError(-224, written);
      return shortForm(name);
    },
    format: (name) => `"${FUNCTIONS.find((each) => shortForm(each) === name)}"`,
  });
  const unit = commands.choice(':UNIT:POWer', ['W', 'DBM']);
  const levelUnit = commands.choice(':TRIGger:LEVel:UNIT', ['W', 'DBM']);
  const level = commands.number(':TRIGger:LEVel', { preset: 1e-6, min: -40, max: LIMIT_DBM });
  const source = commands.choice(':TRIGger:SOURce', ['IMMediate', 'INTernal']);
  const slope = commands.choice(':TRIGger:SLOPe', ['POSitive', 'NEGative']);
  const delay = commands.number(':TRIGger:DELay', { preset: 0, min: -5, max: 10, unit: 'S' });
  const excluded = { preset: 0, min: 0, max: 1, unit: 'S' } as const;
  const excludedAtStart = commands.number('[:SENSe#]:TIMing:EXCLude:STARt', excluded);
  const excludedAtStop = commands.number('[:SENSe#]:TIMing:EXCLude:STOP', excluded);
  const aperture = commands.number('[:SENSe#][:POWer][:AVG]:APERture', {
    preset: 0.02,
    min: 8e-6,
    max: 2,
    unit: 'S',
  });
  const points = commands.number('[:SENSe#]:TRACe:POINts', { preset: 260, min: 1, max: 8192, integer: true });
  const traceTime = commands.number('[:SENSe#]:TRACe:TIME', { preset: 0.01, min: 10e-6, max: 3, unit: 'S' });

  const { input, acquisition } = instrument.connect({
    levelErrorDb: SPECIFICATIONS.sensorLevelErrorDb,
    limitDbm: () => LIMIT_DBM,
    externalReference: () => false,
  });
  const measuring = status.register(':STATus:OPERation:MEASuring', { register: status.operation, bit: 16 });
  const waiting = status.register(':STATus:OPERation:TRIGger', { register: status.operation, bit: 32 });
  acquisition.onChange = () => {
    measuring.set(BUSY, acquisition.state !== 'idle');
    waiting.set(BUSY, acquisition.state === 'waiting');
  };
  let result: { values: number[]; lengthS: number } | null = null;
  commands.onReset(() => (result = null));

  function store({ fromS, untilS }: Window): void {
    const receptions = input.between(fromS, untilS);
    const burst = selected.value === 'POW:BURS:AVG';
    const count = selected.value === 'XTIM:POW' ? points.value : 1;
    const firstS = fromS + (burst ? excludedAtStart.value : 0);
    const stepS = (untilS - (burst ? excludedAtStop.value : 0) - firstS) / count;
    const values = Array.from({ length: count }, (_, point) => {
      if (receptions.some(({ unreadable }) => unreadable)) return NO_READING;
      if (receptions.some(({ overloaded }) => overloaded)) return OVERLOAD_READING;
      const pointS = firstS + point * stepS;
      const milliwatts =
        meanMw(receptions, pointS, pointS + stepS, Math.ceil(AVERAGING_STEPS / count)) +
        NOISE_MW * bay.random.between(0.5, 1.5);
      return unit.value === 'DBM' ? toDecibels(milliwatts) : milliwatts / 1000;
    });
    result = { values, lengthS: untilS - fromS };
  }

  commands.on(':INITiate[:IMMediate]', () => {
    if (acquisition.pending) throw new ScpiError(-213);
    result = null;
    const levelDbm = levelUnit.value === 'DBM' ? level.value : toDecibels(1000 * level.value);
    const onDone = (window: Window | null): void => store(window!);
    if (selected.value === 'POW:BURS:AVG') {
      // A burst average ignores the trigger's source and delay.
      const [rises, falls] = [levelTrigger(levelDbm), levelTrigger(levelDbm, true)];
      return acquisition.arm({
        trigger: rises,
        delayS: 0,
        durationS: (cause) => falls(cause!)! - rises(cause!)!,
        onDone,
      });
    }
    acquisition.arm({
      trigger: source.value === 'INT' ? levelTrigger(levelDbm, slope.value === 'NEG') : null,
      delayS: delay.value,
      durationS: (selected.value === 'XTIM:POW' ? traceTime : aperture).value,
      onDone,
    });
  });
  commands.on(':ABORt', () => acquisition.abort());

  const format = dataFormat(commands, 'ASC,0');
  const finished = (): NonNullable<typeof result> => {
    instrument.wait();
    if (!result) throw new ScpiError(-230);
    return result;
  };
  const fetch = (): Reply =>
    formatValues(finished().values, { bits: format.value, littleEndian: true }, commands.formatNumber);
  commands.on(':FETCh#[:SCALar][:POWer][:AVG]?', fetch);
  commands.on(':FETCh#[:SCALar][:POWer]:BURSt?', fetch);
  commands.on('[:SENSe#][:POWer]:BURSt:LENGth?', () => commands.formatNumber(finished().lengthS));
  return instrument;
}
