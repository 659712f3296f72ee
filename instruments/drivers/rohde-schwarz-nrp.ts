import { isReading } from '../visa/index.js';
import type { Driver } from './driver.js';
import type { Measurement } from './roles.js';
import type { Scpi } from './scpi.js';

/** Keeps the slowest allowed rise, and the fall, out of the mean. */
const EDGE_S = 0.01;
const DROPOUT_S = 0.001;
const MEASURING = 2;

/** The sensor speaks watts after a preset, so watts it is: no unit can then be lost in a restart. */
async function burstAverage(
  scpi: Scpi,
  settings: { frequencyHz: number; triggerDbm: number },
): Promise<Measurement<number | null>> {
  const triggerW = Number((10 ** (settings.triggerDbm / 10) / 1000).toPrecision(3));
  await scpi.preset();
  await scpi.choose('INIT:CONT', 'OFF');
  await scpi.send("SENS:FUNC 'POW:BURS:AVG'");
  // Each average would cost a burst.
  await scpi.choose('SENS:AVER:STAT', 'OFF');
  await scpi.set('SENS:FREQ', settings.frequencyHz, 1000);
  await scpi.set('TRIG:LEV', triggerW, triggerW / 100);
  await scpi.set('SENS:TIM:EXCL:STAR', EDGE_S, 1e-5);
  await scpi.set('SENS:TIM:EXCL:STOP', EDGE_S, 1e-5);
  await scpi.set('SENS:POW:BURS:DTOL', DROPOUT_S, 1e-5);
  await scpi.set('STAT:OPER:MEAS:NTR', MEASURING);
  await scpi.set('STAT:OPER:MEAS:PTR', 0);
  const done = (): Promise<boolean> => scpi.flags('STAT:OPER:MEAS:EVEN?', MEASURING);
  return {
    async arm() {
      await scpi.expect('SENS:FREQ', settings.frequencyHz, 1000);
      // Reading the register clears the end of the measurement before.
      await done();
      await scpi.send('INIT:IMM');
    },
    done,
    async fetch() {
      const [watts] = await scpi.numbers('FETC:SCAL:POW:BURS?');
      return isReading(watts) && watts > 0 ? 10 * Math.log10(watts * 1000) : null;
    },
    abort: () => scpi.link.write('ABOR'),
  };
}

export const rohdeSchwarzNrp: Driver<'powerSensor'> = {
  name: 'Rohde & Schwarz NRP',
  role: 'powerSensor',
  // The thermal (T) and average (A) sensors have no burst mode.
  matches: ({ maker, model }) => /^(Rohde|R&S)/i.test(maker) && /^NRP\d+[SP]/i.test(model),
  open: (scpi) => ({ burstAverage: (settings) => burstAverage(scpi, settings) }),
};
