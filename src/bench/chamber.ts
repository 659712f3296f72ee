import type { Clock } from '../../instruments/clock.js';
import type { ClimateChamber } from '../../instruments/drivers/roles.js';
import type { Operator } from '../../instruments/operator.js';
import type { Chamber } from './bench.js';
import type { Connection } from './connection.js';
import { BRIEF_S, PATIENT_S, persist } from './recovery.js';

const ROOM_C = 23;
/** Of a ramp that the bench makes itself. */
const STEP_C = 0.1;

export interface OwnedChamber extends Chamber {
  /** Carries a ramp on, where the chamber cannot do so itself. */
  tend(): Promise<void>;
  /** Leaves alone a chamber that this bench has not set. */
  makeSafe(): Promise<void>;
}

export function operatorChamber(operator: Operator): OwnedChamber {
  let set = false;
  return {
    manual: true,
    async setTo(celsius, rateCPerHour) {
      set = true;
      await operator.perform({ type: 'set-chamber', celsius, rateCPerHour: rateCPerHour ?? null });
    },
    readC: () => operator.readChamberC(),
    tend: () => Promise.resolve(),
    async makeSafe() {
      if (set) await operator.perform({ type: 'chamber-off' });
      set = false;
    },
  };
}

export class DrivenChamber implements OwnedChamber {
  readonly manual = false;
  private set = false;
  private ramp: { fromC: number; toC: number; rateCPerHour: number; startS: number; sentC: number } | null =
    null;

  constructor(
    private readonly connection: Connection<'chamber'>,
    private readonly clock: Clock,
    private readonly signal: AbortSignal,
  ) {}

  async setTo(celsius: number, rateCPerHour?: number): Promise<void> {
    this.set = true;
    this.ramp = null;
    if (rateCPerHour === undefined) return this.use((chamber) => chamber.setTo(celsius));
    if (this.connection.instrument.rampTo)
      return this.use(async (chamber) => chamber.rampTo?.(celsius, rateCPerHour));
    const fromC = await this.readC();
    this.ramp = { fromC, toC: celsius, rateCPerHour, startS: this.clock.nowS(), sentC: Infinity };
    await this.tend();
  }

  async readC(): Promise<number> {
    await this.tend();
    return this.use((chamber) => chamber.readC());
  }

  async tend(): Promise<void> {
    const { ramp } = this;
    if (!ramp) return;
    const travelledC = (ramp.rateCPerHour * (this.clock.nowS() - ramp.startS)) / 3600;
    const arrived = travelledC >= Math.abs(ramp.toC - ramp.fromC);
    const dueC = arrived ? ramp.toC : ramp.fromC + Math.sign(ramp.toC - ramp.fromC) * travelledC;
    if (!arrived && Math.abs(dueC - ramp.sentC) < STEP_C) return;
    await this.use((chamber) => chamber.setTo(dueC));
    ramp.sentC = dueC;
    if (arrived) this.ramp = null;
  }

  async makeSafe(): Promise<void> {
    this.ramp = null;
    if (this.set)
      await persist(() => this.connection.use((chamber) => chamber.setTo(ROOM_C)), this.clock, BRIEF_S);
    this.set = false;
  }

  private use<T>(work: (chamber: ClimateChamber) => Promise<T>): Promise<T> {
    return persist(() => this.connection.use(work), this.clock, PATIENT_S, this.signal);
  }
}
