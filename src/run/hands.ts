import { type Clock, systemClock } from '../../instruments/clock.js';
import type { Operator } from '../../instruments/operator.js';
import { connectSimulator } from '../../instruments/simulator/remote.js';

/** The time and the operator that go with a bench. */
export interface Hands {
  clock: Clock;
  operator: Operator;
  simulated: boolean;
  close(): Promise<void>;
}

/** The simulator's, if the bench file names one; else the wall clock and `person`. */
export async function handsOf(config: { simulator: string | null }, person: Operator): Promise<Hands> {
  if (config.simulator === null)
    return { clock: systemClock, operator: person, simulated: false, close: () => Promise.resolve() };
  const remote = await connectSimulator(config.simulator);
  return { clock: remote.clock, operator: remote.operator, simulated: true, close: () => remote.close() };
}
