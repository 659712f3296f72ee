import type { OperatorAction } from '../operator.js';
import { Beacon, type Burst } from './beacon/beacon.js';
import type { BeaconFault } from './beacon/faults.js';
import type { Profile } from './beacon/profile.js';
import { Climate, ROOM_C } from './climate.js';
import { Random } from './random.js';

/** Something that will happen at a known time. */
export interface Timer {
  /** Infinity while nothing is due. */
  readonly dueS: number;
  onDue(): void;
}

/** A real poll notices a finished measurement this much later, at most. */
const MAX_POLL_LATENCY_S = 0.005;

const wallClockS = (): number => performance.now() / 1000;

/**
 * The beacon and its surroundings, on a clock that counts seconds from the simulator's start.
 * Time jumps from one event to the next, so nothing is computed between bursts.
 */
export class World {
  nowS = 0;
  readonly climate: Climate;
  beacon: Beacon;
  supplyOn = false;
  readonly timers: Timer[] = [];
  readonly burstListeners: ((burst: Burst) => void)[] = [];
  /** Tells control clients the time, and resolves when they know it. */
  announceTime: () => Promise<void> = () => Promise.resolve();
  private units = 0;
  private finishedSinceIdle = false;
  /** The wall clock's reading when time last caught up with it; null while time is virtual. */
  private wallS: number | null = null;
  private readonly random: Random;

  constructor(
    readonly seed: number,
    profile: Profile,
    faults: BeaconFault[],
  ) {
    this.random = new Random(seed, 'latency');
    this.climate = new Climate(seed);
    this.beacon = new Beacon(profile, faults, this, { seed, unit: 0 });
  }

  replaceBeacon(profile: Profile, faults: BeaconFault[]): void {
    this.beacon = new Beacon(profile, faults, this, { seed: this.seed, unit: ++this.units });
  }

  followWallClock(follow: boolean): void {
    this.catchUp();
    this.wallS = follow ? wallClockS() : null;
  }

  /** Lets the time pass that the wall clock has shown since the last call, if it is being followed. */
  catchUp(): void {
    if (this.wallS === null) return;
    const elapsedS = wallClockS() - this.wallS;
    this.wallS += elapsedS;
    this.advance(this.nowS + elapsedS);
  }

  /** Runs until `limitS`, or until an event after which `done` holds. */
  advance(limitS: number, done: () => boolean = () => false): void {
    while (!done()) {
      const eventS = Math.min(this.beacon.dueS, ...this.timers.map((timer) => timer.dueS));
      this.nowS = Math.max(this.nowS, Math.min(eventS, limitS));
      this.climate.advanceTo(this.nowS);
      if (eventS > this.nowS) return;
      const burst = this.beacon.dueS <= this.nowS ? this.beacon.transmit() : null;
      if (burst) for (const listener of this.burstListeners) listener(burst);
      for (const timer of this.timers) if (timer.dueS <= this.nowS) timer.onDue();
    }
  }

  /** Something has happened that a polling client should see. */
  wakeIdlers(): void {
    this.finishedSinceIdle = true;
  }

  /** What a client that polls would live through until it next finds something new. */
  idle(deadlineS: number): void {
    this.advance(deadlineS, () => this.finishedSinceIdle);
    this.advance(Math.min(deadlineS, this.nowS + this.random.between(0, MAX_POLL_LATENCY_S)));
    this.finishedSinceIdle = false;
  }

  perform(action: OperatorAction): void {
    const { beacon, climate } = this;
    switch (action.type) {
      case 'activate':
        return beacon.activate();
      case 'deactivate':
        return beacon.switchOff();
      case 'cancel':
        return beacon.cancel();
      case 'self-test':
        return beacon.selfTest();
      case 'fresh-battery':
        return beacon.fitFreshBattery();
      case 'connect-load':
        beacon.load = action.load;
        return;
      case 'give-position':
        return beacon.receivePosition({ latitude: action.latitude, longitude: action.longitude });
      case 'withdraw-position':
        return beacon.receivePosition(null);
      case 'force-transmission':
        return beacon.forceTransmission();
      case 'shock-and-activate':
        climate.jumpTo(action.celsius);
        return beacon.activate({ shocked: true });
      case 'set-chamber':
        return climate.setTo(action.celsius, action.rateCPerHour);
      case 'chamber-off':
        return climate.setTo(ROOM_C);
      case 'set-supply':
        this.supplyOn = action.on && action.volts > 0;
        return;
    }
  }
}
