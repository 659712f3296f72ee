import type { Random } from '../random.js';
import type { Device } from '../servers/index.js';
import type { World } from '../world.js';
import type { BenchFaultKind } from './roles.js';

/** An instrument's place in the rack: what it is connected to, and what ails it. */
export interface Bay {
  world: World;
  random: Random;
  serial: string;
  /** The true loss from the beacon's port. */
  pathLossDb: number;
  /** The true error of the laboratory's reference, as a fraction. */
  referenceError: number;
  faults: Set<BenchFaultKind>;
}

export interface RackDevice extends Device {
  /** Whether a measurement that a client started is under way. */
  readonly busy: boolean;
  /** The power goes off and comes back. */
  reboot(): void;
}
