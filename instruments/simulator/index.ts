import type { Burst } from './beacon/beacon.js';
import { parseFaults, profileFor } from './beacon/faults.js';
import { declaredIdentity } from './beacon/messages.js';
import { type BeaconDesign, type BeaconKind, type Profile, profileOf } from './beacon/profile.js';
import { serveControl } from './control/server.js';
import { makersFiles } from './papers/beacon-file.js';
import { BenchFaults, isBenchFault, parseBenchFault } from './rack/bench-faults.js';
import { buildRack, type Instruments } from './rack/rack.js';
import type { Role } from './rack/roles.js';
import type { Unit } from './remote.js';
import { serve, type Transport } from './servers/index.js';
import { World } from './world.js';

export { FAULTS } from './beacon/faults.js';

/** What the beacon really sent. */
export interface TrueBurst extends Pick<Burst, 'purpose' | 'bits' | 'values'> {
  /** The 90 % point of the power rise, in seconds since the Unix epoch. */
  timeS: number;
}

export interface SimulatorOptions extends Partial<BeaconKind> {
  seed?: number;
  /** Faults of the beacon (`power@minimum`) and of the bench (`analyzer:overload@5`). */
  faults?: readonly string[];
  beacon?: Partial<BeaconDesign>;
  instruments?: Instruments;
  transport?: Transport;
  /** Loopback by default. */
  host?: string;
  /** The control port, which the instruments' ports follow. Any free ones by default. */
  port?: number;
  /** VXI-11: a portmapper for the first instrument, since an address has room for only one. */
  portmapperPort?: number;
  /** What the clock shows at first, in seconds since the Unix epoch. Now by default. */
  startS?: number;
  /** The beacon is on already, and has warmed up. */
  active?: boolean;
  /** `real` follows the wall clock while no control client is connected. */
  time?: 'virtual' | 'real';
  onBurst?: (burst: TrueBurst) => void;
}

export interface Simulator {
  /** The VISA resource of each instrument in the rack, and of the control port. */
  resources: Partial<Record<Role, string>> & { control: string };
  /** beacon.yaml and the tables that it names. */
  files: Record<string, string>;
  close(): Promise<void>;
}

function connectUnit(world: World, first: Profile, { message = {}, faults = [], silent }: Unit): void {
  const fields = message.protocol ? message : { ...first.message, ...message };
  const profile = profileOf(first, {
    ...first,
    navigation: message.protocol ? undefined : first.navigation,
    message: fields,
  });
  // Refuses fields that cannot be encoded now, and not at the first burst.
  declaredIdentity(profile);
  world.replaceBeacon(profile, parseFaults(faults, profile));
  world.beacon.dead = silent ?? false;
}

/** Starts one beacon and a rack of instruments that measure it. */
export async function startSimulator(options: SimulatorOptions = {}): Promise<Simulator> {
  const { seed = 1, faults = [], transport = 'socket', host = '127.0.0.1', port, onBurst } = options;
  const epochS = options.startS ?? Math.floor(Date.now() / 1000);
  const beaconFaults = faults.filter((text) => !isBenchFault(text));
  const profile = profileFor(options, options.beacon ?? {}, beaconFaults);
  const world = new World(seed, profile, parseFaults(beaconFaults, profile));
  const files = makersFiles(profile, world.beacon.traits());
  const rack = buildRack(world, options.instruments);
  const benchFaults = new BenchFaults(world, rack);
  for (const text of faults.filter(isBenchFault)) benchFaults.inject(parseBenchFault(text));
  world.burstListeners.push(({ emission, purpose, bits, values }) =>
    onBurst?.({ timeS: epochS + emission.startS, purpose, bits, values }),
  );
  if (options.active) world.beacon.activate({ warm: true });
  const realTime = options.time === 'real';
  world.followWallClock(realTime);

  const servers: { close(): Promise<void> }[] = [];
  const close = async (): Promise<void> =>
    void (await Promise.all(servers.splice(0).map((server) => server.close())));
  try {
    const control = await serveControl(
      {
        world,
        epochS,
        realTime,
        nextUnit: (unit) => connectUnit(world, profile, unit),
        injectFault: (fault) => benchFaults.inject(fault),
      },
      host,
      port ?? 0,
    );
    servers.push(control);
    const instruments: Partial<Record<Role, string>> = {};
    for (const [role, mounted] of rack) {
      // Chamber controllers have a raw socket only.
      const link = {
        transport: role === 'chamber' ? 'socket' : transport,
        host,
        port: port && port + servers.length,
      };
      const portmapperPort = servers.length === 1 ? options.portmapperPort : undefined;
      const server = await serve(benchFaults.guard(role, mounted.device), { ...link, portmapperPort });
      servers.push(server);
      mounted.dropConnections = () => server.dropConnections();
      instruments[role] = server.resource;
    }
    const address = host.includes(':') ? `[${host}]` : host;
    return {
      resources: { ...instruments, control: `TCPIP::${address}::${control.port}::SOCKET` },
      files,
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
