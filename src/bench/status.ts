import { setTimeout as delay } from 'node:timers/promises';
import { type Connection, InstrumentFault, ROLE_NAMES } from './connection.js';

/** Real time: a loop takes a moment to lock after its source was chosen. */
const LOCKING_PAUSES_MS = [0, 0, 100, 400];

export const OVERLOADED =
  'The analyzer was overloaded. Check the path loss in the bench file, and add attenuation.';

export const NO_COUNT = 'The counter gave no reading. Check its cable and input level.';

type Referenced = Connection<'analyzer'> | Connection<'counter'>;

export function referenceLost({ role }: Referenced): string {
  return `The ${ROLE_NAMES[role]} is not locked to its reference. Check the 10 MHz cable.`;
}

/** Call it after a set-up. The first reading may still hold the event of the switch-over. */
export async function requireLock(connection: Referenced): Promise<void> {
  for (const pauseMs of LOCKING_PAUSES_MS) {
    if (pauseMs > 0) await delay(pauseMs);
    const status = await connection.use((instrument) => instrument.status());
    if (!status.referenceLost) return;
  }
  throw new InstrumentFault(referenceLost(connection));
}
