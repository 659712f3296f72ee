import type { Position } from '../../../src/coding/message.js';
import type { Climate } from '../climate.js';
import type { Load } from '../../operator.js';
import { Random } from '../random.js';
import { Periods } from './cadence.js';
import { applyFaults, type BeaconFault } from './faults.js';
import { composeMessage } from './messages.js';
import { Navigation } from './navigation.js';
import { Oscillator } from './oscillator.js';
import type { Profile } from './profile.js';
import { distressSequence, evenSequence, type Sequence, type Slot } from './schedule.js';
import { type Circumstances, nominalTraits, type Traits } from './traits.js';
import {
  firstGenerationBurst,
  secondGenerationBurst,
  steadyCarrier,
  type Transmission,
} from './transmitter.js';

export interface Burst extends Transmission {
  purpose: Slot['purpose'];
  bits: string | null;
}

/** A burst is fixed this long before its start, so that its power ramp still lies ahead. */
const PREPARATION_S = 0.1;
const SELF_TEST_DELAY_S = 1.5;
const SELF_TEST_REPEAT_S = 10;
const FORCING_DELAY_S = 0.5;
/** Long enough to be warm, and in the last stage of every schedule. */
const ALREADY_ON_S = 4500;
const POWER_SCATTER_DB = 0.02;

export class Beacon {
  load: Load = 'matched';
  dead = false;
  private sequence: Sequence | null = null;
  private slot: Slot | null = null;
  private switchedOnS = 0;
  private shocked = false;
  /** Cancellation messages must be identical, so they keep the position of this moment. */
  private cancelledS = 0;
  /** Only a fresh battery drains, until the next switch-off. At other times the laboratory powers the beacon. */
  private battery: 'none' | 'fresh' | 'in use' = 'none';
  private readonly random: Random;
  private readonly oscillator: Oscillator;
  private readonly navigation: Navigation;

  constructor(
    readonly profile: Profile,
    private readonly faults: BeaconFault[],
    private readonly surroundings: { nowS: number; climate: Climate; supplyOn: boolean },
    stream: { seed: number; unit: number },
  ) {
    this.random = new Random(stream.seed, `beacon ${stream.unit}`);
    this.oscillator = new Oscillator(this.random);
    this.navigation = new Navigation(profile.position);
  }

  /** When `transmit` is due. */
  get dueS(): number {
    return this.slot ? this.slot.startS - PREPARATION_S : Infinity;
  }

  traits(circumstances = this.circumstances()): Traits {
    return applyFaults(nominalTraits(this.profile, circumstances), this.faults, this.profile, circumstances);
  }

  activate({ shocked = false, warm = false } = {}): void {
    const activatedS = this.surroundings.nowS - (warm ? ALREADY_ON_S : 0);
    this.switchOn(activatedS);
    this.shocked = shocked;
    if (this.battery === 'fresh') this.battery = 'in use';
    this.follow(distressSequence(this.profile, activatedS, () => this.traits(), new Periods(this.random)));
  }

  switchOff(): void {
    this.follow(null);
    this.shocked = false;
    if (this.battery === 'in use') this.battery = 'none';
  }

  /** A beacon without the cancellation function just goes off. */
  cancel(): void {
    const { cancellationDelay, cancellationCount, cancellationPeriod } = this.traits();
    const able = this.slot !== null && (this.profile.generation === 2 || this.profile.type === 'ELT(DT)');
    this.switchOff();
    this.cancelledS = this.surroundings.nowS;
    const firstS = this.cancelledS + cancellationDelay;
    if (able) this.follow(evenSequence('cancellation', firstS, cancellationCount, cancellationPeriod));
  }

  selfTest(): void {
    const { nowS } = this.surroundings;
    this.switchOn(nowS);
    const count = this.traits(this.circumstances(true)).selfTestBursts;
    this.follow(evenSequence('self-test', nowS + SELF_TEST_DELAY_S, count, SELF_TEST_REPEAT_S));
  }

  forceTransmission(): void {
    this.switchOn(this.surroundings.nowS);
    this.follow(evenSequence('forced', this.surroundings.nowS + FORCING_DELAY_S));
  }

  fitFreshBattery(): void {
    this.switchOff();
    this.battery = 'fresh';
  }

  receivePosition(position: Position | null): void {
    this.navigation.receive(position, this.surroundings.nowS, this.traits());
  }

  /** Sends what is due. Null if nothing reaches the bench. */
  transmit(): Burst | null {
    const slot = this.slot!;
    const now = this.circumstances(slot.purpose === 'self-test');
    const traits = this.traits(now);
    if (now.drained * this.profile.lifetimeHours > traits.lifetime) {
      this.follow(null);
      return null;
    }
    this.follow(this.sequence);
    const unpowered = this.profile.supply !== null && !this.surroundings.supplyOn;
    if (this.dead || unpowered || this.load === 'open' || this.load === 'short') return null;

    traits.power += this.random.within(POWER_SCATTER_DB);
    const frequencyHz = this.oscillator.frequencyHz(slot.startS - this.switchedOnS, now, traits);
    const keying = { startS: slot.startS, frequencyHz, traits };
    if (slot.purpose === 'forced') return { ...steadyCarrier(keying), purpose: slot.purpose, bits: null };
    const message = composeMessage(
      this.profile,
      traits,
      slot,
      this.navigation.positionAt(slot.purpose === 'cancellation' ? this.cancelledS : slot.startS, traits),
    );
    const transmission =
      this.profile.generation === 1
        ? firstGenerationBurst(message.bits, keying)
        : secondGenerationBurst(message, this.profile.chipShape, keying);
    return { ...transmission, purpose: slot.purpose, bits: message.bits };
  }

  /** The switch passes through OFF on its way to any other position. */
  private switchOn(timeS: number): void {
    this.switchOff();
    this.switchedOnS = timeS;
    this.oscillator.switchOn();
    this.navigation.coldStart(timeS);
  }

  /** Takes the sequence's next slot that still lies ahead. */
  private follow(sequence: Sequence | null): void {
    this.sequence = sequence;
    do this.slot = sequence?.next().value ?? null;
    while (this.slot && this.slot.startS < this.surroundings.nowS);
  }

  private circumstances(selfTest = false): Circumstances {
    const { nowS, climate } = this.surroundings;
    const drawnHours = this.battery === 'in use' ? (nowS - this.switchedOnS) / 3600 : 0;
    return {
      beaconC: climate.beaconC,
      rateCPerHour: climate.beaconRateCPerHour,
      load: this.load,
      drained: drawnHours / this.profile.lifetimeHours,
      shocked: this.shocked,
      selfTest,
    };
  }
}
