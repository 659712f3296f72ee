import { HOUR_S } from '../standards/standard.js';
import { LONGEST_HOLE_S, span, TEMPERATURE_TOLERANCE_C } from './conduct.js';
import { isTimed, timeOf, type Trial } from './context.js';
import { activationOf, eventsOf, holesOf } from './timeline.js';

/** An operator is asked for the temperature twice in this time. */
const LONGEST_UNREAD_S = HOUR_S;

/** What the reader of a report must know of how a procedure went, though it changes no verdict. */
export function caveatsOf(trial: Trial): string[] {
  const { procedure } = trial;
  const noted = [
    ...eventsOf(procedure, 'warning').map(({ text }) => text),
    ...eventsOf(procedure, 'gap').map(
      ({ reason }) => `The bench could not listen for part of ${procedure.step}: ${reason}`,
    ),
  ];
  const times = trial.bursts.filter(isTimed).map(timeOf);
  if (times.length === 0) return noted;
  const [fromS, toS] = [times[0], times[times.length - 1]];
  if (!trial.continuous) return [...noted, ...longWarmUp(trial, fromS)];
  return [...noted, ...holes(trial, fromS), ...unreadChamber(trial, fromS, toS), ...slowShock(trial)];
}

function longWarmUp(trial: Trial, firstBurstS: number): string[] {
  const { procedure, parameters, standard } = trial;
  const tookS = firstBurstS - (activationOf(trial)?.timeS ?? Infinity);
  if (procedure.kind !== 'electrical' || tookS <= parameters.warmUpS + LONGEST_HOLE_S) return [];
  return [
    `In ${procedure.step} the beacon had ${span(tookS)} to warm up; ${standard.name} gives it ${span(parameters.warmUpS)}.`,
  ];
}

function holes(trial: Trial, fromS: number): string[] {
  const lengths = holesOf(trial, fromS).map(({ durationS }) => durationS);
  if (lengths.length === 0) return [];
  const often = lengths.length === 1 ? 'once' : `${lengths.length} times`;
  const longest = span(lengths.reduce((a, b) => Math.max(a, b)));
  return [`The bursts of ${trial.procedure.step} break off ${often}, for up to ${longest}.`];
}

function unreadChamber({ procedure }: Trial, fromS: number, toS: number): string[] {
  const read = procedure.chamber.map(({ timeS }) => timeS).filter((timeS) => timeS > fromS && timeS < toS);
  const times = [fromS, ...read, toS];
  const longestS = times.slice(1).reduce((most, timeS, i) => Math.max(most, timeS - times[i]), 0);
  return longestS > LONGEST_UNREAD_S
    ? [`No reading shows the chamber's temperature for ${span(longestS)} of ${procedure.step}.`]
    : [];
}

/** No deviation, since the chamber's readings do not follow a beacon that is carried into another. */
function slowShock({ procedure, parameters, standard }: Trial): string[] {
  const { withinS } = parameters.shock;
  const shock = eventsOf(procedure, 'shock').at(-1);
  if (withinS === undefined || !shock) return [];
  const arrived = procedure.chamber.some(
    ({ timeS, celsius }) =>
      timeS >= shock.timeS &&
      timeS <= shock.timeS + withinS &&
      Math.abs(celsius - shock.toC) <= TEMPERATURE_TOLERANCE_C,
  );
  if (arrived) return [];
  return [
    `${standard.name} asks for the thermal shock within ${span(withinS)}, which the chamber's readings do not show. ` +
      `The test holds only if the beacon was moved into air that was already at ${shock.toC} °C.`,
  ];
}
