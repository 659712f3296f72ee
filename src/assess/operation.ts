import type { Message } from '../coding/message.js';
import type { Result } from '../standards/result.js';
import { HOUR_S, requirementFor } from '../standards/standard.js';
import { isTimed, timeOf, type Trial } from './context.js';
import { eachMessage } from './messages.js';
import { burstTally, burstTiming, Tally } from './tally.js';
import {
  activationOf,
  delayAfter,
  eventsOf,
  hasGap,
  silenceAfter,
  tooFewBursts,
  watchedUntil,
} from './timeline.js';
import { carries3ld } from './traits.js';

/** A sweep reads each end of a carrier up to one point too far out, which is this many deviations in all. */
const SWEEP_DEVIATIONS = 2 * Math.sqrt(6);
const NO_ACTIVATION = 'The moment of activation was not recorded.';

export function assessSelfTestCount(trial: Trial): Result[] {
  const tally = new Tally(trial, 'selfTestBursts');
  const { bursts, setAside, procedure } = trial;
  const pressed = eventsOf(procedure, 'self-test');
  if (pressed.length > 1) tally.withhold('Self-test was started more than once.');
  else if (bursts.length > 0) tally.add({ value: bursts.length, burst: bursts[bursts.length - 1].index });

  if (setAside.length > 0) tally.withhold(setAside[0]);
  const heardOut = eventsOf(procedure, 'silence').length > 0 && !hasGap(trial, -Infinity, Infinity);
  const capped = requirementFor(trial.standard, 'selfTestBursts', trial.traits)?.max !== undefined;
  if (bursts.length > 0 && capped && !heardOut) {
    tally.withhold('The bench did not listen on without a break, so a further burst may have gone unheard.');
  }
  return tally.results();
}

export function assessSelfTestContent(trial: Trial): Result[] {
  const position = burstTally(trial, 'selfTestPosition');
  const designator = burstTally(trial, 'selfTest3ld');
  const inPdf2Allowed = trial.standard.selfTestPositionInPdf2 ?? false;
  const positions = eachMessage(trial, position, (message, { index }) =>
    position.check(!showsPosition(message) || (inPdf2Allowed && !encodesInPdf1(message)), {
      observed: showsPosition(message) ? 'a position' : 'default',
      expected: 'default',
      reason: 'The self-test message carries a position.',
      burst: index,
    }),
  );
  // A recording does not tell which kind of self-test was started.
  if (trial.procedure.kind === 'recording' && position.failed) {
    return position.notApplicable(
      'The message carries a position, as that of a GNSS self-test may.',
      'a position',
    );
  }
  const designators = eachMessage(trial, designator, (message, { index }) =>
    designator.check(carries3ld(message), {
      observed: carries3ld(message) ? '3LD' : 'no 3LD',
      expected: '3LD',
      reason: 'The self-test message lacks the 3LD.',
      burst: index,
    }),
  );
  return [...positions, ...designators];
}

/** A self-test that stops at bit 112 may show only the start of one. */
function showsPosition({ position, findings }: Message): boolean {
  return position !== null || findings.some(({ rule }) => rule === 'selfTestPosition');
}

function encodesInPdf1({ fields }: Message): boolean {
  return fields.some(({ id }) => id === 'coarseLatitude');
}

export function assessFirstBurst(trial: Trial): Result[] {
  const tally = new Tally(trial, 'firstBurstDelay');
  const activation = activationOf(trial);
  const first = trial.bursts.find(isTimed);
  if (!first) tally.withhold(tooFewBursts(trial, 1, 0));
  else if (!activation) tally.withhold(NO_ACTIVATION);
  else {
    const reason =
      'The bench was not listening from the activation on, so an earlier burst may have gone unheard.';
    const watched = watchedUntil(trial, activation.timeS, first);
    tally.add({
      ...delayAfter(activation, first),
      bound: watched ? undefined : { truth: 'at-most', reason },
    });
  }
  return tally.results();
}

/**
 * A beacon must start in time at every temperature. An early burst is left to the activation test: here the
 * operator has other work, and a late confirmation must not fail days of testing.
 */
export function assessLateStart(trial: Trial): Result[] {
  return assessFirstBurst(trial).filter(
    ({ verdict, limit }) => verdict === 'fail' && limit?.min === undefined,
  );
}

/** From activation to the last burst. It is the beacon's last only if silence followed. */
export function assessLifetime(trial: Trial): Result[] {
  const { lifetimeS, longestPeriodS } = trial.parameters;
  const tally = new Tally(trial, 'lifetime', { min: lifetimeS / HOUR_S });
  const activation = activationOf(trial);
  const last = trial.bursts.findLast(isTimed);
  if (trial.observations.beacon?.supply)
    tally.note('The beacon file names a supply; the test holds only if the beacon ran from its own battery.');
  if (!last) tally.withhold(tooFewBursts(trial, 1, 0));
  else if (!activation) tally.withhold(NO_ACTIVATION);
  else {
    const silence = silenceAfter(trial, last);
    const ended = silence.durationS > longestPeriodS;
    tally.add({
      value: (timeOf(last) - activation.timeS) / HOUR_S,
      burst: last.index,
      own: [{ source: "Operator's timing", standard: activation.uncertaintyS / HOUR_S }],
      bound: ended
        ? undefined
        : { truth: 'at-least', reason: 'The test ended before the lifetime was reached.' },
      doubt: {
        below: 0,
        above: (silence.unwatchedS + longestPeriodS) / HOUR_S,
        reason: 'The beacon fell silent too near the limit to tell on which side of it.',
      },
    });
  }
  return tally.results();
}

export function assessContinuousTransmission(trial: Trial): Result[] {
  const tally = new Tally(trial, 'continuousTransmission');
  const transmissions = eventsOf(trial.procedure, 'transmission');
  if (transmissions.length === 0)
    tally.withhold('No continuous transmission was heard. Provoke one as the maker describes.');
  const burstS = requirementFor(trial.standard, 'burstDuration', { ...trial.traits, long: true })!.max!;
  for (const { durationS, uncertaintyS, ended } of transmissions) {
    if (ended && durationS <= burstS + SWEEP_DEVIATIONS * uncertaintyS) {
      tally.withhold(
        'The carrier lasted no longer than an ordinary burst, so the limiter is not shown to have acted. ' +
          'Provoke a continuous transmission as the maker describes.',
      );
    }
    const bound = ended
      ? undefined
      : ({ truth: 'at-least', reason: 'The bench stopped listening before the limit.' } as const);
    tally.add({ value: durationS, burst: null, own: burstTiming(uncertaintyS), bound });
  }
  return tally.results();
}
