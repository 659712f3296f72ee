import { InputError } from '../../../src/errors.js';
import { DIALECTS } from '../dialects/index.js';
import { Random } from '../random.js';
import type { World } from '../world.js';
import type { Mounted } from './bench-faults.js';
import { type Model, MODELS, type Role, ROLES, SPECIFICATIONS } from './roles.js';

/** A model for a role; null leaves the role out. */
export type Instruments = Partial<Record<Role, string | null>>;

const DEFAULT_MODELS: Record<Role, Model | null> = {
  analyzer: 'N9020A',
  counter: '53230A',
  powerSensor: null,
  supply: 'E36312A',
  chamber: 'F4T',
};

function modelFor(role: Role, name: string): Model {
  const model = MODELS[role].find((each) => each === name.toUpperCase());
  if (!model)
    throw new InputError(`The simulator has no ${role} "${name}". Choose from: ${MODELS[role].join(', ')}.`);
  return model;
}

/** The instruments, cabled to the world's beacon through one path and locked to one reference. */
export function buildRack(world: World, instruments: Instruments = {}): Map<Role, Mounted> {
  const random = new Random(world.seed, 'rack');
  const pathLossDb = SPECIFICATIONS.pathLossDb + random.within(SPECIFICATIONS.pathErrorDb);
  const referenceError = random.within(SPECIFICATIONS.referenceError);
  const rack = new Map<Role, Mounted>();
  for (const [index, role] of ROLES.entries()) {
    const name = instruments[role] === undefined ? DEFAULT_MODELS[role] : instruments[role];
    if (name === null) continue;
    const serial = `SIM${406_001 + index}`;
    const bay = {
      world,
      random: new Random(world.seed, role),
      serial,
      pathLossDb,
      referenceError,
      faults: new Set([]),
    };
    rack.set(role, { bay, device: DIALECTS[modelFor(role, name)](bay), dropConnections: () => {} });
  }
  return rack;
}
