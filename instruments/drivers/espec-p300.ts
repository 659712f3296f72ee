import { BenchError } from '../../src/errors.js';
import type { Driver, Identity } from './driver.js';
import { type Scpi, parseList } from './scpi.js';

/** The controller speaks no SCPI: it answers every command, and refuses one, such as *IDN?, like this. */
export const ESPEC_REFUSAL = /^NA:/;

async function ask(scpi: Scpi, command: string): Promise<string> {
  const reply = await scpi.text(command);
  if (ESPEC_REFUSAL.test(reply)) throw new BenchError(`${command} was refused: ${reply}.`);
  return reply;
}

/** It tells no serial number, only its ROM's type and version. */
export async function identifyEspec(scpi: Scpi): Promise<Identity> {
  return { maker: 'Espec', model: 'P300', serial: '', firmware: await ask(scpi, 'ROM?') };
}

export const especP300: Driver<'chamber'> = {
  name: 'Espec P300',
  role: 'chamber',
  matches: ({ maker }) => /^Espec/i.test(maker),
  open: (scpi) => ({
    async setTo(celsius) {
      const setPoint = celsius.toFixed(1);
      await ask(scpi, `TEMP, S${setPoint}`);
      const [, actual] = parseList(await ask(scpi, 'TEMP?'), 'TEMP?');
      if (actual !== Number(setPoint))
        throw new BenchError(`its set point is ${actual}, not ${setPoint} as set.`);
      const [, , mode] = (await ask(scpi, 'MON?')).split(',');
      if (mode?.trim() !== 'CONSTANT') await ask(scpi, 'MODE,CONSTANT');
    },
    async readC() {
      const [temperature, , , alarms] = (await ask(scpi, 'MON?')).split(',');
      if (Number(alarms) > 0) throw new BenchError('it reports an alarm. See its panel.');
      return parseList(temperature, 'MON?')[0];
    },
  }),
};
