import type { Clock } from '../../instruments/clock.js';
import type { Operator } from '../../instruments/operator.js';
import type { Traffic } from '../../instruments/visa/index.js';
import { BenchError, messageOf } from '../errors.js';
import type { MeasurementMethod } from '../measure/measurement.js';
import type { Bench } from './bench.js';
import { DrivenChamber, operatorChamber } from './chamber.js';
import { checkInputLevels, requireFit } from './checks.js';
import type { BenchConfig } from './config.js';
import { holdSpectrum } from './held-spectrum.js';
import { Listener } from './listener.js';
import { type Rack, closeRack, hasIq, openRack } from './rack.js';
import { describeSetup } from './setup.js';
import { OwnedSupply } from './supply.js';
import { type Signal, channelOf, targetOf } from './target.js';
import { timeTransmission } from './transmission.js';

export interface BenchOptions {
  beacon: Signal | null;
  method: MeasurementMethod;
  clock: Clock;
  operator: Operator;
  onTraffic?: (traffic: Traffic) => void;
  /** Ends every wait, also that for a chamber which does not answer. `makeSafe` and `close` still work after it. */
  signal?: AbortSignal;
}

/** Refuses a bench on which the beacon could harm an input, and one that cannot be set up. */
export async function openBench(config: BenchConfig, options: BenchOptions): Promise<Bench> {
  requireFit({ checks: checkInputLevels(config, channelOf(options.beacon)) });
  const { rack, faults } = await openRack(config, options.onTraffic);
  try {
    if (faults.size > 0) throw new BenchError([...faults.values()].map(({ message }) => message).join('\n'));
    return await assemble(config, rack, options);
  } catch (error) {
    await closeRack(rack);
    throw error;
  }
}

async function assemble(
  config: BenchConfig,
  rack: Rack,
  { beacon, method, clock, operator, signal: stop }: BenchOptions,
): Promise<Bench> {
  const closing = new AbortController();
  const untilClosed = (signal?: AbortSignal): AbortSignal =>
    AbortSignal.any([closing.signal, stop, signal].filter((each) => each !== undefined));
  const target = targetOf(rack, beacon, method);
  const listener = new Listener(target, config, method, clock);
  const chamber = rack.chamber
    ? new DrivenChamber(rack.chamber, clock, untilClosed())
    : operatorChamber(operator);
  const supply = new OwnedSupply(rack.supply, operator, clock);
  await listener.setUp();

  return {
    setup: describeSetup(config, rack, beacon),
    clock,
    chamber,
    supply,

    async nextBurst(options) {
      await chamber.tend();
      const acquisition = await listener.next({ ...options, signal: untilClosed(options.signal) });
      await (acquisition ? supply.vouchFor(acquisition.burst) : supply.requirePower());
      return acquisition;
    },

    async holdSpectrum(signal, onStart) {
      // The second generation's mask is an average over the burst, which no held trace shows.
      if (hasIq(rack) || target.generation === 2) return null;
      if (target.receiver) onStart?.();
      const held = await holdSpectrum({ target, listener, method, clock, signal: untilClosed(signal) });
      await supply.vouchFor(held.burst);
      return held;
    },

    async timeTransmission(options) {
      if (!target.receiver)
        throw new BenchError('Timing a carrier needs an analyzer. Add one to the bench file.');
      listener.release();
      const transmission = await timeTransmission(target.receiver, clock, {
        ...options,
        signal: untilClosed(options.signal),
      });
      await supply.requirePower();
      return transmission;
    },

    async makeSafe() {
      const failures: string[] = [];
      // One that fails must not keep the other from being tried.
      await supply
        .makeSafe()
        .catch((error: unknown) => failures.push(`Switch the supply off by hand. ${messageOf(error)}`));
      await chamber
        .makeSafe()
        .catch((error: unknown) => failures.push(`Stop the chamber by hand. ${messageOf(error)}`));
      if (failures.length > 0) throw new BenchError(failures.join('\n'));
    },

    async close() {
      if (closing.signal.aborted) return;
      closing.abort(new BenchError('The bench has been closed.'));
      await closeRack(rack);
    },
  };
}
