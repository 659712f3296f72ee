import { InputError } from '../../../src/errors.js';
import type { Burst } from '../beacon/beacon.js';
import type { Device } from '../servers/index.js';
import type { Timer, World } from '../world.js';
import type { Bay, RackDevice } from './bay.js';
import { BENCH_FAULT_KINDS, type BenchFaultKind, type FaultTiming, type Role, ROLES } from './roles.js';

export interface BenchFault extends FaultTiming {
  role: Role;
  kind: BenchFaultKind;
}

export interface Mounted {
  bay: Bay;
  device: RackDevice;
  dropConnections(): void;
}

const LINK_FAULTS: BenchFaultKind[] = ['timeout', 'dropped-link', 'reboot'];
const KINDS_BY_ROLE: Record<Role, readonly BenchFaultKind[]> = {
  analyzer: BENCH_FAULT_KINDS,
  counter: BENCH_FAULT_KINDS,
  powerSensor: BENCH_FAULT_KINDS.filter((kind) => kind !== 'lost-reference'),
  supply: LINK_FAULTS,
  chamber: [...LINK_FAULTS, 'no-reading'],
};
/** A passing fault outlasts its burst by this, so that a client that asks afterwards still finds it. */
const AFTERMATH_S = 2;

/** A scheduled reboot or loss of the link comes inside its burst, too late for a client to arm again. */
const CUT_AFTER_S = 0.05;

const isCut = ({ kind }: BenchFault): boolean => kind === 'reboot' || kind === 'dropped-link';

export const isBenchFault = (text: string): boolean => ROLES.some((role) => text.startsWith(`${role}:`));

/** `analyzer:overload`, `analyzer:overload@5` for the fifth burst, and either with `+` to last. */
export function parseBenchFault(text: string): BenchFault {
  const [, role, kind, atBurst, lasting] = /^(\w+):([a-z-]+)(?:@([1-9]\d*))?(\+)?$/.exec(text) ?? [];
  if (!BENCH_FAULT_KINDS.includes(kind as BenchFaultKind)) {
    throw new InputError(
      `There is no fault "${text}". Write ROLE:KIND or ROLE:KIND@BURST, with KIND from: ${BENCH_FAULT_KINDS.join(', ')}.`,
    );
  }
  const timing = { atBurst: atBurst ? Number(atBurst) : undefined, lasting: lasting !== undefined };
  return { role: role as Role, kind: kind as BenchFaultKind, ...timing };
}

interface Scheduled extends BenchFault {
  /** Bursts still to come before it strikes; 0 once it has. */
  countdown: number;
  /** When a cut is due. */
  cutS: number;
  untilS: number;
}

/** Brings bench faults on and takes them off again. It must hear of a burst before the instruments do. */
export class BenchFaults implements Timer {
  private scheduled: Scheduled[] = [];

  constructor(
    private readonly world: World,
    private readonly rack: Map<Role, Mounted>,
  ) {
    world.timers.push(this);
    world.burstListeners.unshift((burst) => this.onBurst(burst));
  }

  get dueS(): number {
    return Math.min(...this.scheduled.map((fault) => Math.min(fault.cutS, fault.untilS)));
  }

  inject(fault: BenchFault): void {
    const { role, kind } = fault;
    if (!this.rack.has(role)) throw new InputError(`The simulated bench has no ${role} to fail. Add one.`);
    if (!KINDS_BY_ROLE[role].includes(kind)) {
      throw new InputError(
        `A ${role} has no fault "${kind}". Use one of: ${KINDS_BY_ROLE[role].join(', ')}.`,
      );
    }
    const scheduled = { ...fault, countdown: fault.atBurst ?? 0, cutS: Infinity, untilS: Infinity };
    this.scheduled.push(scheduled);
    if (scheduled.countdown === 0) this.strike(scheduled);
  }

  /** The instrument as its link shows it: while it suffers a timeout, it swallows queries. */
  guard(role: Role, device: RackDevice): Device {
    return {
      clear: () => device.clear(),
      statusByte: device.statusByte?.bind(device),
      handle: async (message) => {
        const reply = await device.handle(message);
        const fault = this.scheduled.find(
          (each) => each.role === role && each.kind === 'timeout' && !each.countdown,
        );
        if (reply === null || !fault) return reply;
        if (!fault.lasting) this.lift(fault);
        return null;
      },
    };
  }

  onDue(): void {
    for (const fault of this.scheduled) {
      if (fault.cutS <= this.world.nowS) this.strike(fault);
      if (fault.untilS <= this.world.nowS) this.lift(fault);
    }
  }

  private onBurst({ emission }: Burst): void {
    if (![...this.rack.values()].some(({ device }) => device.busy)) return;
    for (const fault of this.scheduled) {
      if (fault.countdown > 1) {
        fault.countdown--;
        continue;
      }
      fault.countdown = 0;
      if (isCut(fault)) fault.cutS = emission.startS + CUT_AFTER_S;
      else this.strike(fault);
      if (fault.lasting || fault.kind === 'timeout') continue;
      fault.untilS = Math.min(fault.untilS, emission.startS + emission.envelope.endS + AFTERMATH_S);
    }
  }

  /** A lasting reboot or loss of the link strikes again at every burst. */
  private strike(fault: Scheduled): void {
    const mounted = this.rack.get(fault.role)!;
    mounted.bay.faults.add(fault.kind);
    if (!isCut(fault)) return;
    fault.cutS = Infinity;
    if (fault.kind === 'reboot') mounted.device.reboot();
    mounted.dropConnections();
    this.world.wakeIdlers();
    if (!fault.lasting) this.lift(fault);
  }

  private lift(fault: Scheduled): void {
    this.scheduled = this.scheduled.filter((each) => each !== fault);
    const stays = this.scheduled.some(
      (each) => each.role === fault.role && each.kind === fault.kind && !each.countdown,
    );
    if (!stays) this.rack.get(fault.role)!.bay.faults.delete(fault.kind);
  }
}
