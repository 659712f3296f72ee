import { COVERAGE } from '../standards/judge.js';
import type { Result } from '../standards/result.js';
import { requirementFor } from '../standards/standard.js';
import { isTimed, timeOf, trustedMessage, whyNoMessage, type Timed, type Trial } from './context.js';
import { Tally } from './tally.js';
import {
  delayAfter,
  eventsOf,
  follows,
  periodBetween,
  silenceAfter,
  tooFewBursts,
  watchedUntil,
  type Action,
} from './timeline.js';

export function assessCancellation(trial: Trial): Result[] {
  const tallies = (
    ['cancellationDelay', 'cancellationCount', 'cancellationPeriod', 'cancellationMessage'] as const
  ).map((id) => new Tally(trial, id));
  const cancelled = eventsOf(trial.procedure, 'cancelled').at(-1);
  const bursts = trial.bursts.filter(isTimed);
  const unread = bursts.find((seen) => !trustedMessage(seen));
  if (bursts.length === 0) for (const tally of tallies) tally.withhold(tooFewBursts(trial, 1, 0));
  else if (!cancelled)
    for (const tally of tallies) tally.withhold('The moment of cancellation was not recorded.');
  else if (bursts.every((seen) => !trustedMessage(seen)))
    for (const tally of tallies) tally.withhold(whyNoMessage(unread!));
  else enterSequence(trial, cancelled, bursts, tallies);
  return tallies.flatMap((tally) => tally.results());
}

function enterSequence(
  trial: Trial,
  cancelled: Action,
  bursts: Timed[],
  [delay, count, period, identical]: Tally[],
): void {
  const limitOf = (id: 'cancellationDelay' | 'cancellationPeriod'): { min?: number; max?: number } =>
    requirementFor(trial.standard, id, trial.traits)!;
  const cancels = (seen: Timed): boolean => trustedMessage(seen)?.cancellation ?? false;
  const messages = bursts.filter(cancels);
  const dueS = cancelled.timeS + limitOf('cancellationDelay').max! + COVERAGE * cancelled.uncertaintyS;
  // An alert burst may still slip out before the first cancellation message is due.
  const sequence = bursts.filter(
    (seen) => timeOf(seen) > dueS || (messages.length > 0 && timeOf(seen) >= timeOf(messages[0])),
  );

  const shortestS = limitOf('cancellationPeriod').min!;
  const unread = bursts.find((seen) => timeOf(seen) >= cancelled.timeS && !trustedMessage(seen));
  const heardFirst =
    sequence.length === 0 || watchedUntil(trial, Math.min(cancelled.timeS, timeOf(sequence[0])), sequence[0]);
  const last = bursts[bursts.length - 1];
  const heardLast =
    silenceAfter(trial, last).durationS > limitOf('cancellationPeriod').max! ||
    (sequence.length > 0 && !cancels(last));
  let unbroken = true;
  for (let i = 1; i < sequence.length; i++) {
    if (!follows(trial, sequence[i - 1], sequence[i], shortestS)) unbroken = false;
    else if (cancels(sequence[i - 1]) && cancels(sequence[i]))
      period.add(periodBetween(sequence[i - 1], sequence[i]));
  }

  const missed = unread
    ? whyNoMessage(unread)
    : 'The bench did not listen throughout, so a cancellation message may have gone unheard.';
  const whole = heardFirst && unbroken && heardLast && !unread && trial.setAside.length === 0;
  count.add({
    value: messages.length,
    burst: messages.at(-1)?.index ?? null,
    bound: whole ? undefined : { truth: 'at-least', reason: missed },
  });
  if (!whole) for (const tally of [period, identical]) tally.withhold(missed);
  if (messages.length < 2) period.withhold('Fewer than two cancellation messages were heard.');
  if (messages.length === 0)
    for (const tally of [delay, identical]) tally.withhold('No cancellation message was heard.');
  else
    delay.add({
      ...delayAfter(cancelled, messages[0]),
      bound: heardFirst && !unread ? undefined : { truth: 'at-most', reason: missed },
    });

  const expected = messages.at(0)?.message?.hex ?? 'a cancellation message';
  for (const seen of sequence) {
    const observed = trustedMessage(seen)?.hex;
    const reason = cancels(seen)
      ? 'The cancellation messages differ.'
      : 'The beacon sent an alert message after it was cancelled.';
    if (observed) identical.check(observed === expected, { observed, expected, reason, burst: seen.index });
  }
}
