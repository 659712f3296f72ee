import type { Clock } from '../../instruments/clock.js';
import type { PowerSupply } from '../../instruments/drivers/roles.js';
import type { Operator } from '../../instruments/operator.js';
import { BenchError } from '../errors.js';
import type { Acquisition, Supply } from './bench.js';
import { type Connection, InstrumentFault } from './connection.js';
import { BRIEF_S, persist } from './recovery.js';

/** The beacon's capacitors charge at the current limit, which is no fault. */
const INRUSH_S = 0.2;
const LIMITED =
  'The supply limited the current, so the beacon lacked its voltage. Check supply.current in the beacon file.';

const hasLimited = async (supply: PowerSupply): Promise<boolean> => (await supply.hasLimited?.()) ?? false;

/** The supply, or the operator in its place. */
export class OwnedSupply implements Supply {
  /** What it was last switched on with. */
  private on: { volts: number; amps: number } | null = null;

  constructor(
    private readonly connection: Connection<'supply'> | undefined,
    private readonly operator: Operator,
    private readonly clock: Clock,
  ) {}

  async set(volts: number, amps: number, on: boolean): Promise<void> {
    // A command may have been carried out even if its reply was lost.
    if (on) this.on = { volts, amps };
    if (this.connection)
      await this.use(this.connection, (supply) => (on ? supply.set(volts, amps) : supply.off()));
    else await this.operator.perform({ type: 'set-supply', volts, amps, on });
    if (!on) this.on = null;
    else if (this.connection?.instrument.hasLimited) {
      await this.clock.sleep(INRUSH_S);
      await this.use(this.connection, hasLimited);
    }
  }

  /** A burst that the supply starved shows nothing of the beacon. */
  async vouchFor(burst: Acquisition['burst']): Promise<void> {
    if (!this.on || !this.connection) return;
    try {
      if (await this.connection.use(hasLimited)) burst.benchFault = LIMITED;
    } catch (error) {
      if (!(error instanceof InstrumentFault)) throw error;
      // Trying again would leave the bench deaf. The supply keeps the event for the next burst.
      burst.notes.push(`The current limit was not checked. ${error.message}`);
    }
  }

  /** A beacon that lost its power has not failed. */
  async requirePower(): Promise<void> {
    if (!this.on || !this.connection) return;
    if (!(await this.use(this.connection, (supply) => supply.isOn()))) {
      throw new BenchError(
        'The supply has switched its output off, so the beacon had no power. Check the supply.',
      );
    }
    if (await this.use(this.connection, hasLimited)) throw new BenchError(LIMITED);
  }

  /** Leaves alone a supply that this bench has not switched on. */
  async makeSafe(): Promise<void> {
    if (this.on) await this.set(this.on.volts, this.on.amps, false);
  }

  private use<T>(connection: Connection<'supply'>, work: (supply: PowerSupply) => Promise<T>): Promise<T> {
    return persist(() => connection.use(work), this.clock, BRIEF_S);
  }
}
