import { ROLES, type Role } from '../../instruments/drivers/roles.js';
import type { Traffic } from '../../instruments/visa/index.js';
import type { BenchConfig } from './config.js';
import { Connection, InstrumentFault } from './connection.js';

export type Rack = { [R in Role]?: Connection<R> };

export function connectionsOf(rack: Rack): Connection[] {
  return ROLES.flatMap((role) => (rack[role] as Connection | undefined) ?? []);
}

export function hasIq({ analyzer }: Rack): boolean {
  return analyzer?.instrument.iq !== undefined && analyzer.config.iq;
}

export async function closeRack(rack: Rack): Promise<void> {
  await Promise.all(connectionsOf(rack).map((connection) => connection.close()));
}

/** Opens all instruments at once, so that dead addresses cost one timeout together. */
export async function openRack(
  config: BenchConfig,
  onTraffic?: (traffic: Traffic) => void,
): Promise<{ rack: Rack; faults: Map<Role, InstrumentFault> }> {
  const outcomes = await Promise.allSettled(
    ROLES.map(async (role) => {
      const instrument = config.instruments[role];
      return instrument && Connection.open(role, instrument, config.reference.source, onTraffic);
    }),
  );
  const rack: Rack = {};
  const faults = new Map<Role, InstrumentFault>();
  const others: unknown[] = [];
  outcomes.forEach((outcome, index) => {
    if (outcome.status === 'fulfilled') Object.assign(rack, { [ROLES[index]]: outcome.value });
    else if (outcome.reason instanceof InstrumentFault) faults.set(ROLES[index], outcome.reason);
    else others.push(outcome.reason);
  });
  if (others.length === 0) return { rack, faults };
  await closeRack(rack);
  throw others[0];
}
