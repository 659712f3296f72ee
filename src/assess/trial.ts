import { isTimed, timeOf, type Context, type Seen, type Timed, type Trial } from './context.js';
import type { ObservedBurst, Procedure } from './observations.js';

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
    } else {
      trial.bursts.push({ ...seen, message: context.messageOf(seen.burst), afterLoss });
      afterLoss = false;
    }
  }
  return trial;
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
