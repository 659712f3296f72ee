import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { parseInRange } from '../scpi/commands.js';
import { ScpiError } from '../scpi/errors.js';
import { scientific } from '../scpi/reply.js';
import { onlyParameter, parseFlag, takeChannel } from '../scpi/syntax.js';

const RATINGS = [
  { volts: 6.18, amps: 5.15 },
  { volts: 25.75, amps: 1.03 },
  { volts: 25.75, amps: 1.03 },
];
/** What a beacon draws between its bursts. */
const QUIESCENT_AMPS = 0.03;
/** What it draws in a burst. */
const BURST_WATTS = 8;
const VOLTAGE_UNREGULATED = 1;

interface Output {
  rating: (typeof RATINGS)[number];
  volts: number;
  amps: number;
  on: boolean;
}

/** Keysight E36312A. The beacon hangs on whichever output is on. */
export function keysightE36312(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `Keysight Technologies,E36312A,${bay.serial},2.1.0-1.0.4-1.12`);
  const { commands } = instrument;
  commands.formatNumber = (value) => scientific(value, 9, 2);
  commands.accept(':SYSTem:REMote', ':SYSTem:LOCal');

  const preset = (): Output[] =>
    RATINGS.map((rating) => ({ rating, volts: 0, amps: rating.amps, on: false }));
  let outputs = preset();
  const feedBeacon = (): void => void (bay.world.supplyOn = outputs.some(({ on, volts }) => on && volts > 0));
  commands.onReset(() => {
    outputs = preset();
    feedBeacon();
  });
  const selected = commands.number(':INSTrument:NSELect', {
    preset: 1,
    min: 1,
    max: RATINGS.length,
    integer: true,
  });

  const regulation = RATINGS.map((_, index) =>
    instrument.status.register(`:STATus:QUEStionable:INSTrument:ISUMmary${index + 1}`),
  );
  bay.world.burstListeners.push(() => {
    outputs.forEach(({ on, volts, amps }, index) => {
      if (on && volts * amps < BURST_WATTS) regulation[index].pulse(VOLTAGE_UNREGULATED);
    });
  });

  /** A channel list names the output; without one it is the selected output. */
  function onOutput(pattern: string, handler: (output: Output, parameters: string[]) => string | void): void {
    commands.on(pattern, (parameters) => {
      const { channel, rest } = takeChannel(parameters);
      const output = outputs[(channel ?? selected.value) - 1] as Output | undefined;
      if (!output) throw new ScpiError(-224, 'channel');
      const reply = handler(output, rest);
      if (reply === undefined) feedBeacon();
      return reply;
    });
  }

  for (const [node, key, unit] of [
    ['VOLTage', 'volts', 'V'],
    ['CURRent', 'amps', 'A'],
  ] as const) {
    const pattern = `[:SOURce]:${node}[:LEVel][:IMMediate][:AMPLitude]`;
    onOutput(`${pattern}?`, (output) => commands.formatNumber(output[key]));
    onOutput(pattern, (output, parameters) => {
      output[key] = parseInRange(onlyParameter(parameters), {
        preset: 0,
        min: 0,
        max: output.rating[key],
        unit,
      });
    });
    onOutput(`:MEASure[:SCALar]:${node}[:DC]?`, ({ on, volts, amps }) => {
      const delivered = key === 'volts' ? volts : Math.min(amps, QUIESCENT_AMPS);
      return commands.formatNumber((on ? delivered : 0) + bay.random.within(1e-4));
    });
  }
  onOutput(':OUTPut[:STATe]?', ({ on }) => (on ? '1' : '0'));
  onOutput(
    ':OUTPut[:STATe]',
    (output, parameters) => void (output.on = parseFlag(onlyParameter(parameters))),
  );
  return instrument;
}
