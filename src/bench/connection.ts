import type { Identity } from '../../instruments/drivers/driver.js';
import { chooseDriver, identify, loadDriver } from '../../instruments/drivers/index.js';
import type { Measurement, ReferenceSource, Role, Roles } from '../../instruments/drivers/roles.js';
import { Scpi } from '../../instruments/drivers/scpi.js';
import { type Resource, type Traffic, openResource } from '../../instruments/visa/index.js';
import { BenchError, InputError, messageOf } from '../errors.js';
import type { InstrumentConfig } from './config.js';
import { foldPolls } from './traffic.js';

export const ROLE_NAMES: Record<Role, string> = {
  analyzer: 'analyzer',
  counter: 'counter',
  powerSensor: 'power sensor',
  supply: 'supply',
  chamber: 'chamber',
};

/** Chambers know no *ESE?. Espec needs CR LF, and SCPI takes the CR for white space. */
const CHAMBER_LINK = {
  writeTermination: '\r\n',
  syncQuery: { command: '*IDN?', reply: /^NA:|,.*,.*,/ },
};

/** A fault of an instrument or its link, which setting it up again may mend. */
export class InstrumentFault extends BenchError {}

async function blame<T>(role: Role, work: () => Promise<T> | T): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof InputError || error instanceof InstrumentFault) throw error;
    throw new InstrumentFault(`The ${ROLE_NAMES[role]}: ${messageOf(error)}`, { cause: error });
  }
}

/** One instrument in its role. Whatever goes wrong in it comes out as an InstrumentFault that names it. */
export class Connection<R extends Role = Role> {
  private constructor(
    readonly role: R,
    readonly config: InstrumentConfig,
    readonly identity: Identity,
    readonly instrument: Roles[R],
    private readonly scpi: Scpi,
  ) {}

  static async open<R extends Role>(
    role: R,
    config: InstrumentConfig,
    reference: ReferenceSource,
    onTraffic?: (traffic: Traffic) => void,
  ): Promise<Connection<R>> {
    const own = config.driver === null ? null : await loadDriver(config.driver, role);
    const timeoutMs = config.timeoutS * 1000;
    let link: Resource | undefined;
    try {
      return await blame(role, async () => {
        link = await openResource(config.resource, {
          timeoutMs,
          serial: config.serial,
          onTraffic: onTraffic && foldPolls(onTraffic),
          ...(role === 'chamber' && CHAMBER_LINK),
        });
        const scpi = new Scpi(link, timeoutMs);
        const identity = await identify(scpi);
        const driver = chooseDriver(role, identity, own);
        const instrument = await driver.open(scpi, { identity, reference, channel: config.channel });
        return new Connection(role, config, identity, instrument, scpi);
      });
    } catch (error) {
      await link?.close();
      throw error;
    }
  }

  get name(): string {
    return `${this.identity.maker} ${this.identity.model}`;
  }

  use<T>(work: (instrument: Roles[R]) => Promise<T>): Promise<T> {
    return blame(this.role, () => work(this.instrument));
  }

  /** Sets the instrument up for a measurement whose faults are blamed on it too. */
  async prepare<T>(setUp: (instrument: Roles[R]) => Promise<Measurement<T>>): Promise<Measurement<T>> {
    const measurement = await this.use(setUp);
    return {
      arm: () => this.use(() => measurement.arm()),
      done: () => this.use(() => measurement.done()),
      fetch: () => this.use(() => measurement.fetch()),
      abort: () => this.use(() => measurement.abort()),
    };
  }

  confirmSettings(): Promise<void> {
    return this.use(() => this.scpi.confirmSettings());
  }

  /** After a lost link, another instrument may answer at the same address; the report names this one. */
  async confirmIdentity(): Promise<void> {
    const { model, serial } = await this.use(() => identify(this.scpi));
    if (model === this.identity.model && serial === this.identity.serial) return;
    throw new InstrumentFault(
      `The ${ROLE_NAMES[this.role]} is now ${model} ${serial}, not ${this.identity.model} ${this.identity.serial}. Connect the first one again.`,
    );
  }

  /** Never throws: an instrument that is gone has nothing to restore. */
  async close(): Promise<void> {
    await this.use(async (instrument) => instrument.restore?.()).catch(() => undefined);
    await this.scpi.link.close();
  }
}
