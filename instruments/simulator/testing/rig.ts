import type { Burst } from '../beacon/beacon.js';
import { parseFaults, profileFor } from '../beacon/faults.js';
import type { SimulatorOptions } from '../index.js';
import { BenchFaults, isBenchFault, parseBenchFault } from '../rack/bench-faults.js';
import { buildRack } from '../rack/rack.js';
import type { Role } from '../rack/roles.js';
import { World } from '../world.js';

/** The simulator without its servers. */
export function rig({ seed = 1, faults = [], active = true, ...options }: SimulatorOptions = {}) {
  const beaconFaults = faults.filter((fault) => !isBenchFault(fault));
  const profile = profileFor(options, options.beacon ?? {}, beaconFaults);
  const world = new World(seed, profile, parseFaults(beaconFaults, profile));
  const rack = buildRack(world, options.instruments);
  const benchFaults = new BenchFaults(world, rack);
  for (const fault of faults.filter(isBenchFault)) benchFaults.inject(parseBenchFault(fault));
  const bursts: Burst[] = [];
  world.burstListeners.push((burst) => bursts.push(burst));
  if (active) world.beacon.activate({ warm: true });

  function talkTo(role: Role) {
    const device = benchFaults.guard(role, rack.get(role)!.device);
    const ask = async (message: string) =>
      (await device.handle(message))?.toString('latin1').trimEnd() ?? null;
    return {
      send: (message: string) => device.handle(message),
      ask,
      number: async (message: string) => Number(await ask(message)),
      numbers: async (message: string) => (await ask(message))!.split(',').map(Number),
      /** Sends commands, none of which may cause an error. */
      async set(...messages: string[]) {
        for (const message of messages) {
          await device.handle(message);
          const error = await ask(':SYST:ERR?');
          if (!/^\+?0,/.test(error!)) throw new Error(`${message}: ${error}`);
        }
      },
      /** The float32 values of a definite-length block. */
      async reals(message: string, order: 'LE' | 'BE') {
        const reply = (await device.handle(message))!;
        const start = 2 + Number(reply.toString('latin1', 1, 2));
        const length = Number(reply.toString('latin1', 2, start));
        if (reply.length !== start + length + 1)
          throw new Error('The block has another length than it states.');
        return Float32Array.from({ length: length / 4 }, (_, index) =>
          reply[`readFloat${order}`](start + 4 * index),
        );
      },
    };
  }

  /** Lets time pass until `count` more bursts have come, or an hour without one. */
  function next(count = 1) {
    const first = bursts.length;
    for (let seen = first; seen < first + count && seen === bursts.length; seen++) {
      world.advance(world.nowS + 3600, () => bursts.length > seen);
    }
    return bursts.slice(first);
  }

  return { world, bursts, talkTo, next };
}
