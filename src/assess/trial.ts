import { isTimed, timeOf, type Context, type Seen, type Timed, type Trial } from './context.js';
import type { ObservedBurst, Procedure } from './observations.js';
import { activationOf, eventsOf } from './timeline.js';

const CONTINUOUS: Procedure['kind'][] = ['thermal-shock', 'gradient', 'lifetime'];

/** Sorts a procedure's bursts, each with its index in the record, into those that are judged and the rest. */
export function trialOf(
  context: Context,
  procedure: Procedure,
  indexed: Iterable<[number, ObservedBurst]>,
): Trial {
  const trial: Trial = {
    ...context,
    procedure,
    condition: procedure.condition,
    bursts: [],
    spectra: [],
    setAside: [],
    continuous: CONTINUOUS.includes(procedure.kind),
  };
  const own: Seen[] = [];
  for (const [index, burst] of indexed) {
    if (burst.step === procedure.step && burst.attempt === procedure.attempt)
      own.push({ index, burst, message: null, afterLoss: false });
  }
  const timed = own.filter(isTimed);
  const ordered =
    timed.length === own.length ? timed.sort((a: Timed, b: Timed) => timeOf(a) - timeOf(b)) : own;

  let afterLoss = false;
  for (const seen of ordered) {
    const reason = whySetAside(context, seen.burst);
    if (reason !== null) {
      trial.setAside.push(reason);
      afterLoss = true;
    } else if (isSpectrum(seen.burst)) {
      trial.spectra.push(seen);
      // A capture that shows nothing at all may have been a burst.
      afterLoss ||= Object.keys(seen.burst.values).length === 0;
    } else {
      const burst = { ...seen, message: context.messageOf(seen.burst), afterLoss };
      if (!cancelsEarlierAlert(trial, burst)) trial.bursts.push(burst);
      afterLoss = !isTimed(seen);
    }
  }
  return trial;
}

/** Switching a beacon off may start its cancellation sequence, which is no part of the test that follows. */
function cancelsEarlierAlert(trial: Trial, seen: Seen): boolean {
  if (!seen.message?.cancellation || !isTimed(seen)) return false;
  const cancelled = eventsOf(trial.procedure, 'cancelled').some(({ timeS }) => timeS <= timeOf(seen));
  return !cancelled && timeOf(seen) < (activationOf(trial)?.timeS ?? -Infinity);
}

function whySetAside({ standard }: Context, { benchFault, generation }: ObservedBurst): string | null {
  if (benchFault !== null) return benchFault;
  if (generation === standard.generation) return null;
  return `The burst is of the ${generation === 1 ? 'first' : 'second'} generation, which ${standard.name} does not cover.`;
}

function isSpectrum({ start, bits, values }: ObservedBurst): boolean {
  return (
    start === null &&
    bits === null &&
    Object.keys(values).every((id) => id === 'spuriousMargin' || id === 'shortTermStability')
  );
}
