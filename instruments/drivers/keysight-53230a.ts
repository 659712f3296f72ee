import { BenchError } from '../../src/errors.js';
import { drainErrors, isReading } from '../visa/index.js';
import type { Driver } from './driver.js';
import type { Counter, Gate, GateReading, Measurement, ReferenceSource, Status } from './roles.js';
import type { Scpi } from './scpi.js';

/** The longest that the counter takes. The bench keeps its own time. */
const TIMEOUT_S = 2000;
const TIME_BASE_FAULT = 1024;
/** These outlive a preset and a power cycle. Choosing a source turns AUTO off, so AUTO is restored after it. */
const KEPT_SETTINGS = ['SYST:TIM', 'SENS:ROSC:SOUR', 'SENS:ROSC:SOUR:AUTO'];

class Keysight53230a implements Counter {
  private configured = false;

  constructor(
    private readonly scpi: Scpi,
    private readonly reference: ReferenceSource,
    readonly options: string,
    private readonly found: string[],
  ) {}

  async gate({ delayS, lengthS }: Gate): Promise<Measurement<GateReading | null>> {
    const { scpi } = this;
    await this.configure();
    await scpi.set('FREQ:BURS:GATE:DEL', delayS, 1e-6);
    await scpi.set('FREQ:BURS:GATE:TIME', lengthS, 1e-6);
    return scpi.overlapped('INIT', async () => {
      const [frequencyHz] = await scpi.numbers('FETC?');
      return isReading(frequencyHz) ? { frequencyHz, timestampS: null } : null;
    });
  }

  async status(): Promise<Status> {
    return { overload: false, referenceLost: await this.scpi.flags('STAT:QUES:EVEN?', TIME_BASE_FAULT) };
  }

  async restore(): Promise<void> {
    if (!this.configured) return;
    await this.scpi.link.write('ABOR');
    await this.scpi.link.write('*CLS');
    for (const command of this.found) await this.scpi.send(command);
  }

  private async requireReference(): Promise<void> {
    await this.scpi.link.write('SENS:ROSC:EXT:CHEC ONCE');
    const [error] = await drainErrors(this.scpi.link);
    if (error)
      throw new BenchError(`it finds no external reference (${error.message}). Check the 10 MHz cable.`);
  }

  private async configure(): Promise<void> {
    const { scpi } = this;
    this.configured = true;
    await scpi.preset();
    await scpi.choose('SENS:ROSC:SOUR', this.reference === 'external' ? 'EXT' : 'INT');
    if (this.reference === 'external') await this.requireReference();
    await scpi.set('SYST:TIM', TIMEOUT_S);
    await scpi.send('CONF:FREQ:BURS (@3)');
    await scpi.set('INP3:BURS:LEV', -6);
    await scpi.choose('FREQ:BURS:GATE:AUTO', 'OFF');
  }
}

export const keysight53230a: Driver<'counter'> = {
  name: 'Keysight 53230A',
  role: 'counter',
  matches: ({ maker, model }) => /^(Keysight|Agilent)/i.test(maker) && /^53230A/i.test(model),
  async open(scpi, { reference }) {
    const options = await scpi.text('*OPT?');
    if (!/\b(106|115)\b/.test(options) || !/\b150\b/.test(options)) {
      throw new BenchError(
        `it has the options ${options}, and a 406 MHz burst needs 106 or 115, and 150. Use another counter, or none.`,
      );
    }
    const found: string[] = [];
    for (const header of KEPT_SETTINGS) {
      const value = await scpi.text(`${header}?`);
      found.push(`${header} ${Number(value) > TIMEOUT_S ? 'INF' : value}`);
    }
    return new Keysight53230a(scpi, reference, options, found);
  },
};
