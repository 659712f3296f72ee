import type { Message } from '../coding/message.js';
import type { Judging } from '../inputs/plan.js';
import { STANDARDS } from '../standards/index.js';
import { procedureParameters, type ProcedureParameters } from '../standards/procedures.js';
import { traitsOf, type Standard, type Traits } from '../standards/standard.js';
import { chooseChannel, type ChannelChoice } from './channel-choice.js';
import type { Observations, ObservedBurst, Procedure } from './observations.js';
import { learnTraits } from './traits.js';

export type MessageOf = (burst: ObservedBurst) => Message | null;

/** What holds for a whole run. */
export interface Context {
  observations: Observations;
  judging: Judging;
  standard: Standard;
  traits: Traits;
  parameters: ProcedureParameters;
  channel: ChannelChoice | null;
  messageOf: MessageOf;
  /** Those that the beacon sent when it was activated. */
  alertHexIds: Set<string>;
  warnings: Set<string>;
}

/** A burst that can be judged. */
export interface Seen {
  /** In the record's bursts. */
  index: number;
  burst: ObservedBurst;
  message: Message | null;
  /** The burst before it was set aside, or has no time. */
  afterLoss: boolean;
}

export interface Timed extends Seen {
  burst: ObservedBurst & { start: NonNullable<ObservedBurst['start']> };
}

/** One procedure, as it is judged. */
export interface Trial extends Context {
  procedure: Procedure;
  condition: string;
  /** In the order of time. */
  bursts: Seen[];
  /** Spectra held over many bursts. They speak for the quantities that they hold, and for no other. */
  spectra: Seen[];
  /** Why each of the other bursts was set aside. */
  setAside: string[];
  /** The test is about a stretch of time, all of which must be shown, and not about a sample of bursts. */
  continuous: boolean;
}

/** `bursts` tell what the beacon is, where no beacon file does. */
export function contextOf(
  observations: Observations,
  bursts: ObservedBurst[],
  judging: Judging,
  decode: MessageOf,
): Context {
  const standard = STANDARDS[judging.standard];
  const messages = new Map<string, Message | null>();
  const messageOf: MessageOf = (burst) => {
    if (burst.bits === null) return null;
    const key = burst.generation === 2 && burst.selfTest ? `self-test ${burst.bits}` : burst.bits;
    if (!messages.has(key)) messages.set(key, decode(burst));
    return messages.get(key) ?? null;
  };

  const sound = bursts.filter(
    (burst) => burst.benchFault === null && burst.generation === standard.generation,
  );
  const traits = traitsOf(observations.beacon);
  const alertHexIds = new Set<string>();
  for (const message of new Set(sound.map(messageOf))) {
    if (!message || !isIntact(message)) continue;
    learnTraits(traits, message);
    if (!message.selfTest) alertHexIds.add(message.hexId);
  }

  return {
    observations,
    judging,
    standard,
    traits,
    parameters: procedureParameters(standard.id, observations.beacon, traits),
    channel: chooseChannel(standard, observations.channelHz ?? observations.beacon?.channelHz ?? null, sound),
    messageOf,
    alertHexIds,
    warnings: new Set(),
  };
}

/** No BCH code of the message finds an error. */
export function isIntact({ checks }: Message): boolean {
  return checks.bch1 !== false && checks.bch2 !== false && checks.bch !== false;
}

/** The message, if its content is the beacon's: the capture is beyond doubt, or BCH vouches for it. */
export function trustedMessage({ burst, message }: Seen): Message | null {
  return message && (burst.bitsDoubt === null || isIntact(message)) ? message : null;
}

export function whyNoMessage({ burst }: Seen): string {
  return burst.bitsDoubt ?? 'The capture holds no message.';
}

export function isTimed(seen: Seen): seen is Timed {
  return seen.burst.start !== null;
}

export function timeOf({ burst }: Timed): number {
  return burst.start.timeS;
}
