import { isReading } from '../visa/index.js';
import type { Driver } from './driver.js';
import type { Counter, Gate, GateReading, Measurement, ReferenceSource, Status } from './roles.js';
import type { Scpi } from './scpi.js';

/** Longer than any burst and shorter than any period; the counter's own choice is too short. */
const SYNC_PERIOD_S = 1;
const INTERNAL_REFERENCE_IN_USE = 512;

class Cnt90 implements Counter {
  constructor(
    private readonly scpi: Scpi,
    private readonly reference: ReferenceSource,
  ) {}

  async gate({ delayS, lengthS }: Gate): Promise<Measurement<GateReading | null>> {
    const { scpi } = this;
    await this.configure();
    await scpi.set('FREQ:BURS:STAR:DEL', delayS, 1e-6);
    await scpi.set('ACQ:APER', lengthS, 1e-6);
    // Where burst mode has a gate time of its own, the one above would read back well and do nothing.
    await scpi.setIfKnown('FREQ:BURS:APER', lengthS, 1e-6);
    return scpi.overlapped('INIT', async () => {
      const [frequencyHz, timestampS = NaN] = await scpi.numbers('FETC?');
      if (!isReading(frequencyHz)) return null;
      return { frequencyHz, timestampS: isReading(timestampS) ? timestampS : null };
    });
  }

  async status(): Promise<Status> {
    const internal = await this.scpi.flags('STAT:OPER:COND?', INTERNAL_REFERENCE_IN_USE);
    return { overload: false, referenceLost: internal && this.reference === 'external' };
  }

  private async configure(): Promise<void> {
    const { scpi } = this;
    await scpi.preset();
    await scpi.send('CONF:FREQ:BURS (@3)');
    await scpi.choose('ROSC:SOUR', this.reference === 'external' ? 'EXT' : 'INT');
    await scpi.choose('INIT:CONT', 'OFF');
    await scpi.set('FREQ:BURS:SYNC:PER', SYNC_PERIOD_S);
    await scpi.choose('FORM:TINF', 'ON');
  }
}

export const pendulumCnt90: Driver<'counter'> = {
  name: 'Pendulum CNT-90',
  role: 'counter',
  matches: ({ model }) => /^(CNT-?9[01]|FCA3[01])/i.test(model),
  open: (scpi, { reference }) => new Cnt90(scpi, reference),
};
