import { BenchError } from '../../src/errors.js';
import type { Driver } from './driver.js';
import type { ClimateChamber } from './roles.js';
import type { Scpi } from './scpi.js';

const LOOP = ':SOURCE:CLOOP1';
const RESOLUTION_C = 0.06;

/** The controller has no error queue, so only reading back shows that a command was taken. */
class F4t implements ClimateChamber {
  constructor(private readonly scpi: Scpi) {}

  async setTo(celsius: number): Promise<void> {
    await this.requireCelsius();
    await this.scpi.link.write(`${LOOP}:RACTION OFF`);
    await this.program('SPOINT', celsius);
  }

  async rampTo(celsius: number, rateCPerHour: number): Promise<void> {
    await this.requireCelsius();
    await this.scpi.link.write(`${LOOP}:RSCALE HOURS`);
    await this.program('RRATE', rateCPerHour);
    await this.scpi.link.write(`${LOOP}:RACTION SETPOINT`);
    await this.program('SPOINT', celsius);
  }

  async readC(): Promise<number> {
    await this.requireCelsius();
    if (!/^NONE/i.test(await this.scpi.text(`${LOOP}:ERROR?`))) {
      throw new BenchError('its control loop reports an input error. Check the temperature sensor.');
    }
    return this.scpi.number(`${LOOP}:PVALUE?`);
  }

  private async program(name: string, value: number): Promise<void> {
    await this.scpi.link.write(`${LOOP}:${name} ${value}`);
    await this.scpi.expect(`${LOOP}:${name}`, value, RESOLUTION_C);
  }

  /** The network's unit is apart from the display's, and is °F until it is changed. */
  private async requireCelsius(): Promise<void> {
    const isCelsius = async (): Promise<boolean> => /^C/i.test(await this.scpi.text(':UNIT:TEMPERATURE?'));
    if (await isCelsius()) return;
    await this.scpi.link.write(':UNIT:TEMPERATURE C');
    if (!(await isCelsius())) throw new BenchError('it stays in °F. Set its Ethernet units to °C.');
  }
}

export const watlowF4t: Driver<'chamber'> = {
  name: 'Watlow F4T',
  role: 'chamber',
  matches: ({ maker, model }) => /Watlow/i.test(maker) && /F4T/i.test(model),
  open: (scpi) => new F4t(scpi),
};
