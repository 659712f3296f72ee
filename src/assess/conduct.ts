import { fitLine } from '../dsp/least-squares.js';
import { HOUR_S, MINUTE_S } from '../standards/standard.js';
import { isTimed, timeOf, type Trial } from './context.js';
import { REQUIRED_SHARE } from './tally.js';
import { activationOf, eventsOf, holesOf, type EventOf } from './timeline.js';

/** A way in which a test differed from the one that the standard asks for. */
export interface Deviation {
  /** A milder test cannot pass a beacon, and a harsher one cannot fail it. */
  test: 'milder' | 'harsher';
  reason: string;
}

export const TEMPERATURE_TOLERANCE_C = 2;
const RATE_TOLERANCE = 0.1;
const TIME_TOLERANCE_S = MINUTE_S;
/** Long enough for an instrument to be set up again after a fault. */
export const LONGEST_HOLE_S = 5 * MINUTE_S;
/** The chamber is given this long to catch up after a shock or a ramp. */
const SETTLING_S = 15 * MINUTE_S;

const milder = (reason: string): Deviation[] => [{ test: 'milder', reason }];
const harsher = (reason: string): Deviation[] => [{ test: 'harsher', reason }];
const celsius = (value: number): string => `${Number(value.toFixed(1))} °C`;
export const span = (seconds: number): string =>
  seconds >= HOUR_S
    ? `${Number((seconds / HOUR_S).toFixed(2))} h`
    : `${Number((seconds / MINUTE_S).toFixed(1))} min`;

type Extreme = 'minimum' | 'maximum';

/** Holds the events and chamber readings of a procedure against the standard that it is judged by. */
export function deviationsOf(trial: Trial): Deviation[] {
  const { kind, condition } = trial.procedure;
  if (kind === 'vswr') return loads(trial);
  const extreme =
    kind === 'electrical' && (condition === 'minimum' || condition === 'maximum') ? condition : null;
  if (!extreme && !trial.continuous) return [];

  const activatedS = activationOf(trial)?.timeS;
  if (activatedS === undefined) return milder('The moment of activation was not recorded.');
  if (!trial.parameters.temperatureC) return milder('The beacon file declares no temperature class.');
  const hold = eventsOf(trial.procedure, 'hold').findLast(({ timeS }) => timeS <= activatedS);
  if (!hold) return milder('The beacon was not brought to temperature before it was activated.');
  const soak = lasted('The soak', activatedS - hold.timeS, trial.parameters.soakS);

  if (extreme) return [...heldAt(trial, extreme, hold.timeS, lastBurstS(trial)), ...soak];
  if (kind === 'thermal-shock') return [...soak, ...shock(trial, hold, activatedS)];
  if (kind === 'gradient') return [...soak, ...gradient(trial, hold, activatedS)];
  const endS = activatedS + trial.parameters.lifetimeS;
  const fresh = eventsOf(trial.procedure, 'fresh-battery').length > 0;
  return [
    ...heldAt(trial, 'minimum', hold.timeS, Math.min(endS, lastBurstS(trial))),
    ...soak,
    ...watched(trial, activatedS, endS),
    ...(fresh ? [] : harsher('No fresh battery was fitted.')),
  ];
}

function lastBurstS({ bursts }: Trial): number {
  const last = bursts.findLast(isTimed);
  return last ? timeOf(last) : Infinity;
}

function lasted(what: string, actualS: number, requiredS: number): Deviation[] {
  return actualS < requiredS - TIME_TOLERANCE_S
    ? milder(`${what} lasted ${span(actualS)}, and must last ${span(requiredS)}.`)
    : [];
}

function readingsOf({ procedure }: Trial, fromS: number, toS: number): number[] {
  return procedure.chamber
    .filter(({ timeS }) => timeS >= fromS && timeS <= toS)
    .map((reading) => reading.celsius);
}

/** `outward` is +1 if a warmer chamber is the harsher one, -1 if a colder. */
function stayedAt(readings: number[], targetC: number, outward: number): Deviation[] {
  if (readings.length === 0) return milder(`No reading shows that the chamber was at ${celsius(targetC)}.`);
  const beyond = (direction: number): number | undefined =>
    readings.find((reading) => (reading - targetC) * direction > TEMPERATURE_TOLERANCE_C);
  const [short, past] = [beyond(-outward), beyond(outward)];
  const reason = (reading: number): string =>
    `The chamber was at ${celsius(reading)} where ${celsius(targetC)} is asked.`;
  return [
    ...(short === undefined ? [] : milder(reason(short))),
    ...(past === undefined ? [] : harsher(reason(past))),
  ];
}

function heldAt(trial: Trial, extreme: Extreme, fromS: number, untilS: number): Deviation[] {
  return stayedAt(
    readingsOf(trial, fromS, untilS),
    trial.parameters.temperatureC![extreme],
    extreme === 'minimum' ? -1 : 1,
  );
}

/** Bursts were taken from `fromS` to `toS`, with no long hole, and not too many short ones. */
function watched(trial: Trial, fromS: number, toS: number): Deviation[] {
  const holes = holesOf(trial, fromS, toS);
  const long = holes.find(({ durationS }) => durationS > LONGEST_HOLE_S);
  if (long) {
    return milder(
      `No burst was taken for ${span(long.durationS)}, from ${span(long.fromS - fromS)} into the measurement.`,
    );
  }
  const { longestPeriodS } = trial.parameters;
  const lostS = holes.reduce((sum, { durationS }) => sum + durationS - longestPeriodS, 0);
  if (lostS > (1 - REQUIRED_SHARE) * (toS - fromS))
    return milder(`No burst was taken for ${span(lostS)} of the measurement's ${span(toS - fromS)}.`);

  const last = trial.bursts.findLast(isTimed);
  const endS = Math.max(fromS, last ? timeOf(last) : fromS);
  // The last burst that was due may be the one that the bench missed.
  return toS - endS <= 2 * longestPeriodS ? [] : lasted('The measurement', endS - fromS, toS - fromS);
}

function loads({ procedure, parameters }: Trial): Deviation[] {
  const applied = eventsOf(procedure, 'load');
  const mismatch = applied.findIndex(({ load }) => load === 'vswr-3');
  if (mismatch === -1) return milder('The 3:1 load was not connected.');
  // A load that no burst went into has tested nothing.
  const endured = applied
    .slice(0, mismatch)
    .filter(({ timeS }, i) => applied[i + 1].timeS - timeS >= parameters.longestPeriodS)
    .map(({ load }) => load);
  return endured.includes('open') && endured.includes('short')
    ? []
    : milder('The beacon did not first run into an open and a short circuit, each for a whole period.');
}

function shock(trial: Trial, hold: EventOf<'hold'>, activatedS: number): Deviation[] {
  const { temperatureC, shock: asked } = trial.parameters;
  const event = eventsOf(trial.procedure, 'shock').at(-1);
  if (!event) return milder('No shock was applied.');
  const { fromC, toC, timeS } = event;
  const stepC = Math.abs(toC - fromC);
  const step = `The shock was ${celsius(stepC)} where ${celsius(asked.stepC)} is asked.`;
  const inRange =
    Math.min(fromC, toC) >= temperatureC!.minimum && Math.max(fromC, toC) <= temperatureC!.maximum;
  const direction = Math.sign(toC - fromC);
  const fromS = activatedS + asked.delayS;
  return [
    ...(stepC < asked.stepC
      ? milder(step)
      : stepC > asked.stepC + TEMPERATURE_TOLERANCE_C
        ? harsher(step)
        : []),
    ...(inRange ? [] : harsher('The shock went beyond the operating temperature range.')),
    ...(Math.abs(activatedS - timeS) > TIME_TOLERANCE_S
      ? milder('The beacon was not activated at the moment of the shock.')
      : []),
    // A reading taken in the very second of the shock may be of either side.
    ...stayedAt(readingsOf(trial, hold.timeS, timeS - 1), fromC, -direction),
    ...stayedAt(readingsOf(trial, timeS + SETTLING_S, fromS + asked.durationS), toC, direction),
    ...watched(trial, fromS, fromS + asked.durationS),
  ];
}

/** C/S T.001 Figure 4.1: cold hold, ramp up, hot hold, ramp down, cold hold. */
function gradient(trial: Trial, cold: EventOf<'hold'>, activatedS: number): Deviation[] {
  const { gradient: asked, warmUpS } = trial.parameters;
  const [up, down] = eventsOf(trial.procedure, 'ramp').filter(({ timeS }) => timeS >= activatedS);
  const [hot, final] = eventsOf(trial.procedure, 'hold').filter(({ timeS }) => timeS > activatedS);
  if (!up || !hot || !down || !final)
    return milder('The temperature did not go up and down through the whole profile.');
  const endS = final.timeS + asked.finalHoldS;
  return [
    ...heldAt(trial, 'minimum', cold.timeS, up.timeS),
    ...lasted('The first hold', up.timeS - activatedS, asked.coldHoldS),
    ...ramp(trial, up, hot.timeS),
    ...heldAt(trial, 'maximum', hot.timeS + SETTLING_S, down.timeS),
    ...lasted('The hot hold', down.timeS - hot.timeS, asked.hotHoldS),
    ...ramp(trial, down, final.timeS),
    ...heldAt(trial, 'minimum', final.timeS + SETTLING_S, endS),
    ...watched(trial, activatedS + warmUpS, endS),
  ];
}

/** By the readings of its middle, where the chamber's lag is steady; by its length if there are too few. */
function ramp(
  { procedure, parameters }: Trial,
  { timeS: fromS, fromC, toC }: EventOf<'ramp'>,
  toS: number,
): Deviation[] {
  const middle = procedure.chamber.filter(
    (reading) =>
      reading.timeS > fromS &&
      reading.timeS < toS &&
      Math.abs((reading.celsius - fromC) / (toC - fromC) - 0.5) < 0.4,
  );
  const perSecond =
    middle.length >= 3
      ? fitLine(
          middle.map(({ timeS }) => timeS),
          middle.map((reading) => reading.celsius),
        ).slope
      : (toC - fromC) / (toS - fromS);
  const rate = Math.abs(perSecond) * HOUR_S;
  const asked = parameters.gradient.rateCPerHour;
  const reason = `The temperature changed by ${celsius(rate)}/h where ${celsius(asked)}/h is asked.`;
  if (rate < asked * (1 - RATE_TOLERANCE)) return milder(reason);
  return rate > asked * (1 + RATE_TOLERANCE) ? harsher(reason) : [];
}
