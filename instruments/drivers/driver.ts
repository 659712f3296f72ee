import type { ReferenceSource, Role, Roles } from './roles.js';
import type { Scpi } from './scpi.js';

export interface Identity {
  maker: string;
  model: string;
  serial: string;
  firmware: string;
}

export interface DriverContext {
  identity: Identity;
  reference: ReferenceSource;
  /** The output of a supply that has several. */
  channel: number | null;
}

/** A model family in one role. A lab's own driver file default-exports one of these. */
export interface Driver<R extends Role = Role> {
  name: string;
  role: R;
  matches(identity: Identity): boolean;
  /** Checks that the instrument can play the role. It must not change what a supply or chamber is doing. */
  open(scpi: Scpi, context: DriverContext): Promise<Roles[R]> | Roles[R];
}
