import { COVERAGE } from '../standards/judge.js';
import { isTimed, timeOf, type Seen, type Timed, type Trial } from './context.js';
import { eitherWay } from './doubts.js';
import type { Procedure, ProcedureEvent } from './observations.js';
import { burstTiming, NOTHING_HEARD, type Reading } from './tally.js';

/** Events are stamped by the computer and bursts by an instrument; the two may differ by this much. */
export const CLOCK_SLACK_S = 5;

export type EventOf<Type extends ProcedureEvent['type']> = ProcedureEvent & { type: Type };
export type Action = EventOf<'activated' | 'cancelled' | 'self-test'>;

export function eventsOf<Type extends ProcedureEvent['type']>(
  { events }: Procedure,
  type: Type,
): EventOf<Type>[] {
  return events.filter((event): event is EventOf<Type> => event.type === type);
}

export function activationOf({ procedure }: Trial): EventOf<'activated'> | undefined {
  return eventsOf(procedure, 'activated').at(-1);
}

/** The trial with only its bursts from `fromS` to `toS`. A burst without a time cannot be placed, and stays. */
export function between(trial: Trial, fromS: number, toS = Infinity): Trial {
  const bursts = trial.bursts.filter(
    (seen) => !isTimed(seen) || (timeOf(seen) >= fromS && timeOf(seen) <= toS),
  );
  return { ...trial, bursts };
}

export function hasGap({ procedure }: Trial, fromS: number, toS: number): boolean {
  return procedure.events.some((event) => event.type === 'gap' && event.fromS < toS && event.timeS > fromS);
}

/** The bench listened from `fromS` until this burst, so none came between. */
export function watchedUntil(trial: Trial, fromS: number, seen: Timed): boolean {
  const { watchedSinceS } = seen.burst;
  return (
    watchedSinceS !== null && watchedSinceS <= fromS && !seen.afterLoss && !hasGap(trial, fromS, timeOf(seen))
  );
}

export function switchedOff({ procedure }: Trial, fromS: number, toS: number): boolean {
  return procedure.events.some(({ type, timeS }) => type === 'deactivated' && timeS > fromS && timeS < toS);
}

/**
 * Whether `next` is the very next burst that the beacon sent. It is if the bench listened in between, or if a
 * burst that hid there would itself have come sooner than `shortestS`.
 */
export function follows(trial: Trial, previous: Timed, next: Timed, shortestS: number): boolean {
  const periodS = timeOf(next) - timeOf(previous);
  if (next.afterLoss || periodS <= 0 || previous.burst.start.dated !== next.burst.start.dated) return false;
  if (switchedOff(trial, timeOf(previous), timeOf(next))) return false;
  return periodS < 2 * shortestS || watchedUntil(trial, timeOf(previous) + shortestS, next);
}

/** The stretches of successive bursts that are all `usable`. */
export function unbrokenRuns(
  trial: Trial,
  shortestS: number,
  usable: (seen: Seen) => boolean = () => true,
): Timed[][] {
  const runs: Timed[][] = [];
  let previous: Timed | null = null;
  for (const seen of trial.bursts) {
    if (!isTimed(seen) || !usable(seen)) {
      previous = null;
      continue;
    }
    if (!previous || !follows(trial, previous, seen, shortestS)) runs.push([]);
    runs[runs.length - 1].push(seen);
    previous = seen;
  }
  return runs;
}

/** The stretches from `fromS` to `toS` that end in a burst, and are longer than any period. */
export function holesOf(
  { bursts, parameters }: Trial,
  fromS: number,
  toS = Infinity,
): { fromS: number; durationS: number }[] {
  const times = [
    fromS,
    ...bursts
      .filter(isTimed)
      .map(timeOf)
      .filter((timeS) => timeS >= fromS),
  ];
  return times
    .slice(1)
    .map((timeS, i) => ({ fromS: times[i], durationS: Math.min(timeS, toS) - times[i] }))
    .filter(({ durationS }) => durationS > parameters.longestPeriodS + CLOCK_SLACK_S);
}

export function periodBetween(previous: Timed, next: Timed): Reading {
  const [from, to] = [previous.burst.start.uncertaintyS, next.burst.start.uncertaintyS];
  return {
    value: timeOf(next) - timeOf(previous),
    burst: previous.index,
    own: burstTiming(from === null || to === null ? null : Math.hypot(from, to)),
  };
}

/** From something that the operator did to a burst. The operator's reaction time is never held against the beacon. */
export function delayAfter(action: Action, seen: Timed): Reading {
  const value = timeOf(seen) - action.timeS;
  const { uncertaintyS } = seen.burst.start;
  // No burst precedes its cause: the operator confirmed late, and by how much is unknown.
  const confirmedLate = value < -COVERAGE * Math.hypot(action.uncertaintyS, uncertaintyS ?? 0);
  return {
    value,
    burst: seen.index,
    own: [...burstTiming(uncertaintyS), { source: "Operator's timing", standard: action.uncertaintyS }],
    doubt: confirmedLate
      ? eitherWay(Infinity, 'The burst came before the operator confirmed the action. Repeat the step.')
      : eitherWay(
          COVERAGE * action.uncertaintyS,
          "The operator's timing is too uncertain to tell on which side of the limit the delay lies. Repeat the step.",
        ),
  };
}

export interface Silence {
  /** While the beacon was on and the bench listened. */
  durationS: number;
  /** From the burst until then. The beacon may have sent others meanwhile. */
  unwatchedS: number;
}

/** How long the beacon is known to have been silent after this burst. */
export function silenceAfter(trial: Trial, last: Timed): Silence {
  const silence = eventsOf(trial.procedure, 'silence').findLast((event) => event.timeS > timeOf(last));
  if (!silence) return { durationS: 0, unwatchedS: 0 };
  const fromS = silence.fromS - timeOf(last) < CLOCK_SLACK_S ? timeOf(last) : silence.fromS;
  const excused = hasGap(trial, fromS, silence.timeS) || switchedOff(trial, timeOf(last), silence.timeS);
  return { durationS: excused ? 0 : silence.timeS - fromS, unwatchedS: fromS - timeOf(last) };
}

/** The period that a beacon left open when it fell silent, if that is already longer than any it may take. */
export function unendedPeriod(trial: Trial): Reading | null {
  const last = trial.bursts.findLast(isTimed);
  // The end of a battery is the matter of `lifetime`.
  if (!last || trial.procedure.kind === 'lifetime' || eventsOf(trial.procedure, 'cancelled').length > 0)
    return null;
  const value = silenceAfter(trial, last).durationS;
  if (value <= trial.parameters.longestPeriodS) return null;
  return { value, burst: last.index, bound: { truth: 'at-least', reason: 'The beacon fell silent.' } };
}

/** Says why a series is too short. */
export function tooFewBursts(trial: Trial, needed: number, longestRun: number): string {
  const heard = trial.bursts.length;
  if (heard === 0) return trial.setAside.at(0) ?? NOTHING_HEARD;
  if (heard < needed)
    return `This needs ${needed} successive bursts, and there ${heard === 1 ? 'is 1' : `are ${heard}`}.`;
  if (!trial.bursts.some(isTimed))
    return 'The bursts have no start times. Use recordings that state when they began.';
  return `This needs ${needed} successive bursts, and at most ${longestRun} came without one being missed or spoiled.`;
}
