import type { Result } from '../standards/result.js';
import { MINUTE_S, requirementFor } from '../standards/standard.js';
import { isTimed, timeOf, trustedMessage, whyNoMessage, type Timed, type Trial } from './context.js';
import { assessPositionError, eachMessage } from './messages.js';
import { burstTiming, Tally } from './tally.js';
import { activationOf, between, delayAfter, eventsOf, tooFewBursts, type Action } from './timeline.js';
import { positionSourceOf } from './traits.js';

/** The longest that an internal navigation device may go between two fixes (C/S T.001 4.5.5.4). */
const LONGEST_UPDATE_S = 15 * MINUTE_S;

/** Activated without a position; activated again with one; then the position is withdrawn. */
export function assessPosition(trial: Trial): Result[] {
  const given = eventsOf(trial.procedure, 'position-given').at(0);
  const givenS = given?.timeS ?? Infinity;
  const withdrawnS =
    eventsOf(trial.procedure, 'position-withdrawn').find(({ timeS }) => timeS > givenS)?.timeS ?? Infinity;
  const fed = between(trial, givenS);
  const read = fed.bursts.filter(isTimed).filter(trustedMessage);
  const activation = activationOf(trial);
  const whyNone = fed.bursts.length > 0 ? whyNoMessage(fed.bursts[0]) : tooFewBursts(fed, 1, 0);

  const firstFix = new Tally(trial, 'firstFixTime');
  const whileGiven = read.filter((seen) => timeOf(seen) <= withdrawnS);
  const otherSource = undeclaredSource(trial, whileGiven);
  if (whileGiven.length === 0) firstFix.withhold(whyNone);
  else if (!activation || activation.timeS < givenS)
    firstFix.withhold('The beacon was not activated after the position was given.');
  else if (otherSource)
    firstFix.withhold(
      `The position came from an ${otherSource} device, which is not the one that the beacon file declares.`,
    );
  else if (firstFix.applies) enterFirstFix(trial, firstFix, activation, whileGiven);

  const retention = new Tally(trial, 'positionRetention');
  if (read.length === 0) retention.withhold(whyNone);
  else enterRetention(trial, retention, withdrawnS, read);

  return [
    ...positionDefault(between(trial, -Infinity, givenS)),
    ...firstFix.results(),
    ...assessPositionError({ ...fed, setAside: [] }, given?.position ?? null, true),
    ...retention.results(),
  ];
}

function hasPosition(seen: Timed): boolean {
  return seen.message?.position != null;
}

/** The time allowed depends on the source of the position. */
function undeclaredSource({ traits }: Trial, bursts: Timed[]): string | undefined {
  const message = bursts.find(hasPosition)?.message;
  const source = message && !traits.eltDt ? positionSourceOf(message) : undefined;
  return source === traits.navigation ? undefined : source;
}

function positionDefault(trial: Trial): Result[] {
  const tally = new Tally(trial, 'positionDefault');
  return eachMessage(trial, tally, ({ position }, { index }) => {
    if (position && trial.traits.eltDt) {
      return tally.withhold(
        'An ELT(DT) may send a position from before its activation. Clear its memory, and repeat the step.',
      );
    }
    tally.check(position === null, {
      observed: position ? 'a position' : 'default',
      expected: 'default',
      reason: 'The beacon sent a position although it had none.',
      burst: index,
    });
  });
}

function enterFirstFix(
  { standard, traits, parameters }: Trial,
  tally: Tally,
  activation: Action,
  bursts: Timed[],
): void {
  const first = bursts.findIndex(hasPosition);
  const lastDefault = first === -1 ? bursts.at(-1) : bursts.slice(0, first).at(-1);
  if (first === -1) {
    const reason = 'No position had come when the test ended.';
    return tally.add({ ...delayAfter(activation, lastDefault!), bound: { truth: 'at-least', reason } });
  }

  const reading = delayAfter(activation, bursts[first]);
  const unseenS = timeOf(bursts[first]) - (lastDefault ? timeOf(lastDefault) : activation.timeS);
  const internal = traits.navigation !== 'external' && !traits.eltDt;
  const successive = !bursts[first].afterLoss && unseenS <= parameters.longestPeriodS;
  const limitS = requirementFor(standard, 'firstFixTime', traits)?.max ?? Infinity;
  if (internal && standard.generation === 2 && successive && lastDefault && reading.value > limitS) {
    // C/S T.018 4.5.5.2 asks for the position in the first burst after the limit.
    tally.note('The value is the time of the last burst without a position; the next one carried it.');
    return tally.add(delayAfter(activation, lastDefault));
  }
  // An internal device had its fix at some moment since the burst before; so may any beacon whose burst was missed.
  const reason = 'The position came between two bursts, one on each side of the limit. Repeat the step.';
  const below = reading.doubt!.below + (internal || !successive ? unseenS : 0);
  tally.add({
    ...reading,
    doubt: { ...reading.doubt!, below, ...(below > reading.doubt!.below && { reason }) },
  });
}

function enterRetention(trial: Trial, tally: Tally, withdrawnS: number, bursts: Timed[]): void {
  const { traits } = trial;
  const first = bursts.findIndex(hasPosition);
  if (first === -1) return tally.withhold('No burst carries a position.');
  if (withdrawnS === Infinity) return tally.withhold('The position was not withdrawn.');

  const reverted = bursts.findIndex((seen, i) => i > first && !hasPosition(seen));
  const lastKept = bursts[reverted === -1 ? bursts.length - 1 : reverted - 1];
  if (reverted === -1) {
    const reason = 'The position was still being sent when the test ended.';
    return tally.add({
      value: timeOf(lastKept) - withdrawnS,
      burst: lastKept.index,
      bound: { truth: 'at-least', reason },
    });
  }

  // The hours run from the last fix, which an internal device may have taken well before the withdrawal.
  const earliestFixS = first > 0 ? timeOf(bursts[first - 1]) : (activationOf(trial)?.timeS ?? -Infinity);
  const fixAgeS =
    traits.navigation === 'internal' && !traits.eltDt
      ? Math.min(withdrawnS - earliestFixS, LONGEST_UPDATE_S)
      : 0;
  const halfS = (timeOf(bursts[reverted]) - timeOf(lastKept)) / 2;
  tally.add({
    value: timeOf(lastKept) + halfS - withdrawnS,
    burst: bursts[reverted].index,
    own: burstTiming(halfS / Math.sqrt(3)),
    doubt: {
      below: halfS,
      above: halfS + Math.max(0, fixAgeS),
      reason: 'The bursts are too far apart to tell on which side of the limit the position was dropped.',
    },
  });
}
