import type { Clock } from '../../instruments/clock.js';
import { BenchError } from '../errors.js';
import { InstrumentFault } from './connection.js';

/** Pauses before each new try. Five minutes in all: long enough for an analyzer to restart. */
export const PATIENT_S = [0, 1, 4, 10, 15, 30, 60, 60, 60, 60];
/** Where a person stands waiting. */
export const BRIEF_S = [0, 1, 2];

/** Does the work, again after each fault of an instrument, until the pauses are used up. */
export async function persist<T>(
  work: (fault: InstrumentFault | null) => Promise<T>,
  clock: Clock,
  pausesS: number[],
  signal?: AbortSignal,
): Promise<T> {
  let fault: InstrumentFault | null = null;
  for (let tries = 0; ; tries++) {
    signal?.throwIfAborted();
    try {
      return await work(fault);
    } catch (error) {
      if (!(error instanceof InstrumentFault)) throw error;
      if (tries === pausesS.length) {
        throw new BenchError(`${error.message} The bench gave up after ${tries + 1} tries.`, {
          cause: error,
        });
      }
      fault = error;
      if (pausesS[tries] > 0) await clock.sleep(pausesS[tries], signal);
    }
  }
}
