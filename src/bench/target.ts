import { BenchError } from '../errors.js';
import type { Beacon } from '../inputs/beacon.js';
import type { GateMethod } from '../measure/measurement.js';
import { gateS1 } from './gate-series.js';
import { BAND_HZ } from './path-loss.js';
import type { Rack } from './rack.js';
import { Receiver } from './receiver.js';
import type { Target } from './watch.js';

export type Signal = Pick<Beacon, 'generation' | 'channelHz'>;

export function channelOf(beacon: Signal | null): number {
  return beacon?.channelHz ?? BAND_HZ.centre;
}

export function targetOf(
  { analyzer, counter, powerSensor }: Rack,
  beacon: Signal | null,
  method: GateMethod,
): Target {
  const generation = beacon?.generation ?? 1;
  const channelHz = channelOf(beacon);
  if (generation === 2 && !analyzer) {
    throw new BenchError(
      'A counter cannot measure a second-generation beacon. Add an analyzer to the bench file.',
    );
  }
  return {
    // A spread signal has no carrier to count.
    rack: { analyzer, counter: generation === 1 ? counter : undefined, powerSensor },
    receiver: analyzer ? new Receiver(analyzer, channelHz) : null,
    generation,
    channelHz,
    gate: gateS1(method),
  };
}
