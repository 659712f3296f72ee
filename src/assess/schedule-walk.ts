import { isWithin, marginOf } from '../standards/judge.js';
import type { Limit } from '../standards/result.js';
import { limitOf, requirementFor, type Schedule, type SchedulePhase } from '../standards/standard.js';
import { isTimed, timeOf, trustedMessage, type Timed, type Trial } from './context.js';
import { activationOf, follows, switchedOff, watchedUntil } from './timeline.js';
import { carries3ld } from './traits.js';

export interface Phase extends SchedulePhase {
  limit: Limit & { min: number; max: number };
  /** The number of the burst that ends its last period. */
  lastBurst: number;
}

/** A regular burst, and its place in the schedule. */
export interface Step {
  seen: Timed;
  /** From 1 at activation; null once the count is lost, or if the start was not seen. */
  number: number | null;
  /** Null if the burst before it is not known to be the one that the beacon sent before it. */
  period: { previous: Timed; phase: Phase } | null;
  /** The 3LD bursts added between this burst and the next. */
  added: Timed[];
}

export function phasesOf({ standard, traits }: Trial, { phases }: Schedule): Phase[] {
  let lastBurst = 1;
  return phases.map((phase, i) => ({
    ...phase,
    limit: limitOf(requirementFor(standard, `schedule${phase.name}Period`, traits)!) as Phase['limit'],
    lastBurst: i === phases.length - 1 ? Infinity : (lastBurst += phase.periods),
  }));
}

/**
 * Places each burst in the schedule. Counted from activation, each period has its one phase. Without that
 * count, a period may belong to any phase that the beacon has not yet left behind.
 */
export function walkSchedule(trial: Trial, schedule: Schedule): Step[] {
  const phases = phasesOf(trial, schedule);
  const bursts = trial.bursts.filter(isTimed);
  if (bursts.length === 0) return [];
  const activatedS = activationOf(trial)?.timeS;
  const steps: Step[] = [
    {
      seen: bursts[0],
      number: startsAtActivation(trial, bursts, phases[0]) ? 1 : null,
      period: null,
      added: [],
    },
  ];
  let current = { phase: phases[0], periods: 0 };

  for (let i = 1; i < bursts.length; i++) {
    const seen = bursts[i];
    const last = steps[steps.length - 1];
    if (schedule.designator && isAdded(last, seen, bursts.at(i + 1), phases, current.phase)) {
      last.added.push(seen);
      continue;
    }

    const number = last.number === null ? null : last.number + 1;
    const sinceActivationS = activatedS === undefined ? 0 : timeOf(last.seen) - activatedS;
    const candidates =
      number === null
        ? stillOpen(phases, current, sinceActivationS)
        : [phases.find((phase) => number <= phase.lastBurst)!];
    const periodS = timeOf(seen) - timeOf(last.seen);
    const phase = candidates.reduce((best, each) =>
      marginOf(periodS, each.limit) > marginOf(periodS, best.limit) ? each : best,
    );
    const fits = isWithin(periodS, phase.limit);
    // A period that fits no phase proves nothing if a burst at either end of it may be an added one.
    const ambiguous = schedule.designator && number === null && [last.seen, seen].some(mayBeAdded);
    const broken =
      seen.afterLoss ||
      last.added.some((added) => added.afterLoss) ||
      switchedOff(trial, timeOf(last.seen), timeOf(seen));

    const successive = follows(trial, last.seen, seen, candidates[0].limit.min);
    // Periods of an early phase add up to one of a later phase if the bursts between them are missed.
    const repeated = seen.burst.watchedSinceS === null && last.period?.phase === phase;
    const phaseShown = fits && (successive || repeated || phase === candidates[0]);

    if (!broken && (fits || (successive && !ambiguous))) {
      steps.push({ seen, number, period: { previous: last.seen, phase }, added: [] });
      if (phaseShown) current = { phase, periods: phase === current.phase ? current.periods + 1 : 1 };
    } else {
      steps.push({ seen, number: null, period: null, added: [] });
      current = { phase: phases[0], periods: 0 };
    }
  }
  return steps;
}

/** The first burst is the first after activation: the bench was listening, or all of the initial phase follows it. */
function startsAtActivation(trial: Trial, bursts: Timed[], initial: Phase): boolean {
  const activation = activationOf(trial);
  if (activation && watchedUntil(trial, activation.timeS, bursts[0])) return true;
  const opening = bursts.slice(0, initial.periods + 1);
  return (
    opening.length > initial.periods &&
    opening.slice(1).every((seen, i) => isWithin(timeOf(seen) - timeOf(opening[i]), initial.limit))
  );
}

function stillOpen(
  phases: Phase[],
  current: { phase: Phase; periods: number },
  sinceActivationS: number,
): Phase[] {
  // The first burst comes within seconds; one period of the initial phase is allowed for each end.
  let latestEndS = 2 * phases[0].limit.max;
  return phases.filter((phase) => {
    if (phase.lastBurst === Infinity) return true;
    latestEndS += phase.periods * phase.limit.max;
    const left =
      phase.lastBurst < current.phase.lastBurst ||
      (phase === current.phase && current.periods >= phase.periods);
    return !left && sinceActivationS < latestEndS;
  });
}

/** After the initial phase, a 3LD burst comes between the regular ones. */
function isAdded(
  last: Step,
  seen: Timed,
  next: Timed | undefined,
  [initial, intermediate, final]: Phase[],
  current: Phase,
): boolean {
  const message = trustedMessage(seen);
  const periodS = timeOf(seen) - timeOf(last.seen);
  if (last.number !== null) {
    if (last.number < initial.lastBurst) return false;
    const regular = last.number < intermediate.lastBurst ? intermediate.limit.min : final.limit.min;
    // Without its bits, it is known by coming well before a regular one is due.
    return message ? carries3ld(message) : last.added.length === 0 && periodS < 0.75 * regular;
  }
  if (!message || !carries3ld(message)) return false;
  return (
    !next ||
    current !== initial ||
    ![periodS, timeOf(next) - timeOf(seen)].every((each) => isWithin(each, initial.limit))
  );
}

function mayBeAdded(seen: Timed): boolean {
  const message = trustedMessage(seen);
  return !message || carries3ld(message);
}
