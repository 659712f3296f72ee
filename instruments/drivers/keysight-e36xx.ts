import { BenchError } from '../../src/errors.js';
import type { Driver } from './driver.js';
import type { PowerSupply } from './roles.js';
import type { Scpi } from './scpi.js';

/** The coarsest programming step in the family, in volts or amperes. */
const RESOLUTION = 0.005;
const VOLTAGE_UNREGULATED = 1;

class E36xx implements PowerSupply {
  readonly hasLimited?: () => Promise<boolean>;

  /** `channelList` addresses an output in each command, as in `(@2)`; `select` does so once, before them. */
  constructor(
    private readonly scpi: Scpi,
    private readonly channelList: string | null,
    private readonly select: number | null,
    regulationEvents: string | null,
  ) {
    if (regulationEvents) this.hasLimited = () => scpi.flags(regulationEvents, VOLTAGE_UNREGULATED);
  }

  async set(volts: number, amps: number): Promise<void> {
    await this.program('CURR', amps);
    await this.program('VOLT', volts);
    await this.program('OUTP', 1);
  }

  off(): Promise<void> {
    return this.program('OUTP', 0);
  }

  async isOn(): Promise<boolean> {
    return (await this.read('OUTP')) === 1;
  }

  async restore(): Promise<void> {
    if (this.scpi.link.transport === 'serial') await this.scpi.link.write('SYST:LOC');
  }

  private read(header: string): Promise<number> {
    return this.scpi.number(this.channelList ? `${header}? ${this.channelList}` : `${header}?`);
  }

  private async program(header: string, value: number): Promise<void> {
    const { scpi, channelList } = this;
    if (this.select !== null) await scpi.set('INST:NSEL', this.select);
    await scpi.send(channelList ? `${header} ${value},${channelList}` : `${header} ${value}`);
    const actual = await this.read(header);
    if (Math.abs(actual - value) > RESOLUTION)
      throw new BenchError(`${header} is ${actual}, not ${value} as set.`);
  }
}

export const keysightE36xx: Driver<'supply'> = {
  name: 'Keysight E36xx',
  role: 'supply',
  matches: ({ maker, model }) => /^(Keysight|Agilent|Hewlett)/i.test(maker) && /^E36\d\d/i.test(model),
  async open(scpi, { identity: { model }, channel }) {
    const takesList = /^E36(31[123]|23[34])/i.test(model);
    const selects = /^E36(31|4[6-9])A/i.test(model);
    // A guessed output could put 25 V where 6 V was meant, or switch off another rig.
    if ((takesList || selects) && channel === null) {
      throw new BenchError(
        'it has several outputs. Add "channel: 1" (or 2, 3) to the supply in the bench file.',
      );
    }
    // GPIB has a line for this, and refuses the command.
    if (scpi.link.transport === 'serial') await scpi.link.write('SYST:REM');
    await scpi.link.write('*CLS');
    // In the other single-output models this bit has another meaning.
    const ownEvents = /^E36(3[2-4]|4[0-5])A/i.test(model) ? 'STAT:QUES:EVEN?' : null;
    const events = takesList || selects ? `STAT:QUES:INST:ISUM${channel}:EVEN?` : ownEvents;
    return new E36xx(scpi, takesList ? `(@${channel})` : null, selects ? channel : null, events);
  },
};
