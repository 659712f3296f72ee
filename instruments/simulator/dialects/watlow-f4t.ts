import { ROOM_C } from '../climate.js';
import type { Bay } from '../rack/bay.js';
import { Instrument } from '../rack/instrument.js';
import { parseInRange } from '../scpi/commands.js';
import { NO_READING } from '../scpi/reply.js';
import { onlyParameter, parseChoice } from '../scpi/syntax.js';

const RANGE_C = { min: -73, max: 175 };

/** A chamber with a Watlow F4T controller. Its settings outlast a loss of power. */
export function watlowF4t(bay: Bay): Instrument {
  const instrument = new Instrument(bay, `"Watlow Electric","F4T1L2EAA2A5AAA",${bay.serial},"04.07.0012"`);
  const { commands, status } = instrument;
  const { climate } = bay.world;
  const kept = { nonVolatile: true };
  status.noError = '0,"No error"';
  commands.formatNumber = (value) => (value === NO_READING ? '9.91E37' : value.toFixed(2));

  // The network's unit is Fahrenheit until it is set, whatever the display shows.
  const unit = commands.choice(':UNIT:TEMPerature', ['F', 'C'], kept);
  const degree = (): number => (unit.value === 'C' ? 1 : 1.8);
  const zero = (): number => (unit.value === 'C' ? 0 : 32);
  const shown = (celsius: number): number => celsius * degree() + zero();

  const loop = ':SOURce:CLOop#';
  const word = (node: string, words: string[]): { value: string } => {
    const parse = (parameters: string[]): string => parseChoice(onlyParameter(parameters), words);
    return commands.setting(`${loop}:${node}`, words[0], { parse, format: String }, kept);
  };
  const rampAction = word('RACTion', ['OFF', 'STARTUP', 'SETPOINT', 'BOTH']);
  const rampScale = word('RSCAle', ['MINUTES', 'HOURS']);
  const rampRate = commands.number(`${loop}:RRATe|RTIMe`, { preset: 1, min: 0, max: 99_999 }, kept);

  commands.on(`${loop}:SPOint`, (parameters) => {
    const range = { preset: shown(ROOM_C), min: shown(RANGE_C.min), max: shown(RANGE_C.max) };
    const celsius = (parseInRange(onlyParameter(parameters), range) - zero()) / degree();
    const ramps = rampAction.value === 'SETPOINT' || rampAction.value === 'BOTH';
    climate.setTo(
      celsius,
      ramps ? (rampRate.value / degree()) * (rampScale.value === 'HOURS' ? 1 : 60) : null,
    );
  });
  commands.on(`${loop}:SPOint?`, () => commands.formatNumber(shown(climate.setPointC)));
  const broken = (): boolean => bay.faults.has('no-reading');
  commands.on(`${loop}:PVALue?`, () => commands.formatNumber(broken() ? NO_READING : shown(climate.readC())));
  commands.on(`${loop}:ERRor?`, () => (broken() ? 'ERROR' : 'NONE'));
  return instrument;
}
