import { fromDecibels } from '../../../src/dsp/statistics.js';
import type { Emission } from '../signal/emission.js';
import type { Bay } from './bay.js';
import { SPECIFICATIONS } from './roles.js';

/** An emission as one instrument sees it, errors included. */
export interface Reception {
  emission: Emission;
  /** The steady level that the instrument would show. */
  levelDbm: number;
  /** How fast its reference runs, as a fraction: frequencies read low by as much. */
  referenceError: number;
  overloaded: boolean;
  unreadable: boolean;
}

/** When, on the world's clock, a burst sets off a trigger; null if it never does. */
export type Trigger = (reception: Reception) => number | null;

/** Fires where the power passes a share of its steady level. */
export function shareTrigger(share: number, falling = false): Trigger {
  return ({ emission: { startS, envelope } }) =>
    share >= 1 ? null : startS + (falling ? envelope.fallsThroughS(share) : envelope.risesThroughS(share));
}

export function levelTrigger(levelDbm: number, falling = false): Trigger {
  return (reception) => shareTrigger(fromDecibels(levelDbm - reception.levelDbm), falling)(reception);
}

/** External trigger and arming inputs are wired to an envelope detector that switches at half power. */
export const detectorTrigger = (falling = false): Trigger => shareTrigger(0.5, falling);

export interface FrontEnd {
  levelErrorDb: number;
  /** The highest input that it takes without compressing. */
  limitDbm(): number;
  /** Whether it is set to the laboratory's reference. */
  externalReference(): boolean;
}

/** More than the longest sweep can meet, and so few that memory does not grow with time. */
const REMEMBERED = 64;
/** An instrument that disagrees does so without any sign of it. */
const DISAGREEMENT = { reference: 1e-7, levelDb: 1.5 };
const COMPRESSION_DB = 2.5;

export class RfInput {
  readonly recent: Reception[] = [];
  readonly listeners: ((reception: Reception) => void)[] = [];
  private readonly levelErrorDb: number;
  private readonly internalError: number;

  constructor(
    private readonly bay: Bay,
    private readonly frontEnd: FrontEnd,
  ) {
    const { random } = bay;
    this.levelErrorDb = random.within(frontEnd.levelErrorDb);
    this.internalError =
      Math.sign(random.within(1)) * random.between(0.5, 1) * SPECIFICATIONS.internalReferenceError;
    bay.world.burstListeners.push(({ emission }) => this.receive(emission));
  }

  get referenceLost(): boolean {
    return this.frontEnd.externalReference() && this.bay.faults.has('lost-reference');
  }

  get locked(): boolean {
    return this.frontEnd.externalReference() && !this.referenceLost;
  }

  /** Those of which anything, leakage included, falls between two times. */
  between(fromS: number, untilS: number): Reception[] {
    return this.recent.filter(
      ({ emission: { startS, envelope, leakage } }) =>
        startS + Math.max(envelope.endS, leakage.untilS) > fromS &&
        startS + Math.min(envelope.onsetS, leakage.fromS) < untilS,
    );
  }

  private receive(emission: Emission): void {
    const { faults, random, pathLossDb, referenceError } = this.bay;
    const disagrees = faults.has('disagreement');
    const arrivingDbm =
      emission.powerDbm - pathLossDb + this.levelErrorDb + (disagrees ? DISAGREEMENT.levelDb : 0);
    const limitDbm = this.frontEnd.limitDbm();
    const reception = {
      emission,
      levelDbm: Math.min(arrivingDbm, limitDbm) - (faults.has('overload') ? COMPRESSION_DB : 0),
      referenceError:
        (this.locked
          ? referenceError + random.gaussian(SPECIFICATIONS.referenceStability)
          : this.internalError) + (disagrees ? DISAGREEMENT.reference : 0),
      overloaded: arrivingDbm > limitDbm || faults.has('overload'),
      unreadable: faults.has('no-reading'),
    };
    if (this.recent.push(reception) > REMEMBERED) this.recent.shift();
    for (const listener of this.listeners) listener(reception);
  }
}
