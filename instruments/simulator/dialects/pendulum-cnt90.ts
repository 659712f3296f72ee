import type { Bay } from '../rack/bay.js';
import { Counter, type Reading } from '../rack/counter.js';
import { Instrument } from '../rack/instrument.js';
import { detectorTrigger } from '../rack/rf-input.js';
import { ScpiError } from '../scpi/errors.js';
import { scientific } from '../scpi/reply.js';
import { takeChannel } from '../scpi/syntax.js';

const APERTURE = { preset: 0.01, min: 20e-9, max: 1000, unit: 'S' } as const;
const DELAY = { preset: 0, min: 0, max: 2, unit: 'S' } as const;
const COUNT = { preset: 1, min: 1, max: 16_777_215, integer: true };

/** Pendulum CNT-90 with input C. */
export function pendulumCnt90(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `PENDULUM, CNT-90, ${bay.serial}, V1.28`, 'Option 30, Option 10, 0');
  const { commands, status } = instrument;
  status.noError = '0,"No error"';
  commands.formatNumber = (value) => scientific(value, 14, 2);
  commands.flag(':DISPlay:ENABle', true);
  commands.flag(':INITiate:CONTinuous', false);
  commands.flag(':SYSTem:TOUT:AUTO', false);
  commands.choice(':FORMat[:DATA]', ['ASCii']);

  const reference = commands.choice('[:SENSe]:ROSCillator:SOURce', ['AUTO', 'INTernal', 'EXTernal']);
  const counter = new Counter(instrument, () => reference.value !== 'INT');
  const aperture = commands.number('[:SENSe]:ACQuisition:APERture', APERTURE);
  const arming = ':ARM[:STARt][:LAYer1]';
  const armSource = commands.choice(`${arming}:SOURce`, ['IMMediate', 'EXTernal4']);
  const armSlope = commands.choice(`${arming}:SLOPe`, ['POSitive', 'NEGative']);
  const armDelay = commands.number(`${arming}:DELay`, DELAY);
  const armCount = commands.number(`${arming}:COUNt`, COUNT);
  const gates = commands.number(':TRIGger:COUNt', COUNT);
  const burstDelay = commands.number('[:SENSe]:FREQuency:BURSt:STARt:DELay', DELAY);
  commands.number('[:SENSe]:FREQuency:BURSt:SYNC:PERiod', { ...DELAY, preset: 400e-6, min: 1e-6 });
  const limited = commands.flag(':SYSTem:TOUT', false);
  const timeout = commands.number(':SYSTem:TOUT:TIME', { preset: 0.1, min: 0.01, max: 1000, unit: 'S' });
  const stamped = commands.flag(':FORMat:TINFormation', false);
  // Time stamps count from an arbitrary moment, which moves when the counter restarts.
  let originS = -bay.random.between(100, 1000);
  instrument.onReboot = () => (originS = bay.world.nowS);
  let configured = { burst: false, channel: 1 };
  commands.onReset(() => (configured = { burst: false, channel: 1 }));

  function initiate(): void {
    const armed = armSource.value !== 'IMM';
    const { burst, channel } = configured;
    counter.initiate({
      channel,
      trigger: armed || burst ? detectorTrigger(armed && armSlope.value === 'NEG') : null,
      delayS: armed ? armDelay.value : burst ? burstDelay.value : 0,
      gateS: aperture.value,
      gates: gates.value,
      triggers: armCount.value,
      timeoutS: limited.value ? timeout.value : Infinity,
    });
  }
  const text = (readings: Reading[]): string =>
    readings
      .flatMap(({ frequencyHz, timeS }) => (stamped.value ? [frequencyHz, timeS - originS] : [frequencyHz]))
      .map((value) => commands.formatNumber(value))
      .join(',');
  const read = (): string => {
    counter.restart();
    initiate();
    return text(counter.fetch().slice(0, 1));
  };

  for (const burst of [false, true]) {
    const node = `[:SCALar][:VOLTage]:FREQuency${burst ? ':BURSt' : ''}`;
    const configure = (parameters: string[]): void => {
      const channel = takeChannel(parameters).channel ?? 1;
      if (channel < 1 || channel > 3) throw new ScpiError(-224, 'channel');
      counter.restart();
      configured = { burst, channel };
      aperture.value = APERTURE.preset;
      armSource.value = 'IMM';
      armCount.value = gates.value = 1;
    };
    commands.on(`:CONFigure${node}`, configure);
    commands.on(`:MEASure${node}?`, (parameters) => {
      configure(parameters);
      return read();
    });
  }
  commands.on(':INITiate[:IMMediate]', initiate);
  commands.on(':FETCh[:SCALar]?', () => text(counter.fetch().slice(0, 1)));
  commands.on(':FETCh:ARRay?', () => text(counter.fetch()));
  commands.on(':READ[:SCALar]?', read);
  return instrument;
}
