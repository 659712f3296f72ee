import type { Clock } from '../../instruments/clock.js';
import type { PowerSupply } from '../../instruments/drivers/roles.js';
import type { Operator } from '../../instruments/operator.js';
import { BenchError } from '../errors.js';
import type { Supply } from './bench.js';
import type { Connection } from './connection.js';
import { BRIEF_S, persist } from './recovery.js';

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
  }

  /** A beacon that lost its power has not failed. */
  async requirePower(): Promise<void> {
    if (!this.on || !this.connection || (await this.use(this.connection, (supply) => supply.isOn()))) return;
    throw new BenchError(
      'The supply has switched its output off, so the beacon had no power. Check the supply.',
    );
  }

  /** Leaves alone a supply that this bench has not switched on. */
  async makeSafe(): Promise<void> {
    if (this.on) await this.set(this.on.volts, this.on.amps, false);
  }

  private use<T>(connection: Connection<'supply'>, work: (supply: PowerSupply) => Promise<T>): Promise<T> {
    return persist(() => connection.use(work), this.clock, BRIEF_S);
  }
}
