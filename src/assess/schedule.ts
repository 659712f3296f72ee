import { WINDOW_BURSTS } from '../standards/procedures.js';
import type { Result } from '../standards/result.js';
import type { DesignatorScheme, Schedule } from '../standards/standard.js';
import { timeOf, trustedMessage, whyNoMessage, type Timed, type Trial } from './context.js';
import { statisticsOf } from './repetition.js';
import { phasesOf, type Phase, type Step } from './schedule-walk.js';
import { Tally } from './tally.js';
import { periodBetween, tooFewBursts, unendedPeriod, watchedUntil } from './timeline.js';
import { carries3ld } from './traits.js';

/** Each period against the phase of the schedule that it belongs to. */
export function assessSchedulePeriod(trial: Trial, schedule: Schedule, steps: Step[]): Result[] {
  const tally = new Tally(trial, 'schedulePeriod');
  let periods = 0;
  for (const { seen, period } of steps.slice(1)) {
    if (period) {
      tally.add({ ...periodBetween(period.previous, seen), limit: period.phase.limit });
      periods++;
    } else tally.miss('A burst may have been missed.');
  }
  // Added 3LD bursts are part of a series, though they end no period.
  const added = steps.reduce((sum, step) => sum + step.added.length, 0);
  if (periods + added < WINDOW_BURSTS) tally.withhold(tooFewBursts(trial, WINDOW_BURSTS + 1, periods + 1));
  enterSilence(trial, tally, phasesOf(trial, schedule).at(-1)!);
  return tally.results();
}

/** The whole schedule, counted from activation. */
export function assessSchedule(trial: Trial, schedule: Schedule, steps: Step[]): Result[] {
  const counted = steps.filter((step) => step.number !== null);
  const phases = phasesOf(trial, schedule);
  const reached = phases.find((phase) => counted.length < phase.lastBurst);
  const short = whyShort(trial, counted.length, steps.length);
  return [
    ...phases.flatMap((phase) => {
      const own = counted.filter(({ period }) => period?.phase.name === phase.name);
      const tally = new Tally(trial, `schedule${phase.name}Period`);
      for (const { seen, period } of own) tally.add(periodBetween(period!.previous, seen));
      if (own.length < phase.periods) tally.withhold(short);
      if (phase === reached) enterSilence(trial, tally, phase);
      const bursts = own.length > 0 ? [own[0].period!.previous, ...own.map(({ seen }) => seen)] : [];
      return [...tally.results(), ...randomisation(trial, phase, bursts, short)];
    }),
    ...(schedule.designator ? designator(trial, schedule.designator, counted, short) : []),
  ];
}

function whyShort(trial: Trial, counted: number, heard: number): string {
  if (heard === 0) return tooFewBursts(trial, 1, 0);
  if (counted === 0)
    return 'The bench was not listening from the activation on, so the bursts cannot be counted.';
  if (counted < heard)
    return `The bench may have missed a burst after number ${counted}, so the later ones cannot be counted.`;
  return `The schedule was followed only to burst ${counted}.`;
}

function enterSilence(trial: Trial, tally: Tally, { limit }: Phase): void {
  const unended = unendedPeriod(trial);
  if (!unended) return;
  tally.add({ ...unended, limit });
  tally.note('The beacon fell silent while the bench listened.');
}

/** The texts ask these of the first periods of a phase, not of every stretch of it. */
function randomisation(trial: Trial, phase: Phase, bursts: Timed[], short: string): Result[] {
  const { name, periods, firstPeriodOptional } = phase;
  if (name === 'Initial') return [];
  const from = (first: number): Result[] => {
    const window = bursts.slice(first, first + periods + 1);
    const statistics = window.length > periods ? statisticsOf(window) : null;
    const figures = { Deviation: statistics?.deviation, Shortest: statistics?.min, Longest: statistics?.max };
    return (['Deviation', 'Shortest', 'Longest'] as const).flatMap((figure) => {
      const tally = new Tally(trial, `schedule${name}${figure}`);
      if (figures[figure]) tally.add(figures[figure]);
      else tally.withhold(short);
      return tally.results();
    });
  };
  const fails = (results: Result[]): boolean => results.some(({ verdict }) => verdict === 'fail');
  const first = from(0);
  if (!firstPeriodOptional || !fails(first)) return first;
  const second = from(1);
  return fails(second) ? first : second;
}

function designator(
  trial: Trial,
  { carriedBy, addedAfter }: DesignatorScheme,
  counted: Step[],
  short: string,
): Result[] {
  const order = new Tally(trial, 'schedule3ldOrder');
  const delay = new Tally(trial, 'schedule3ldDelay');
  const lastBurst = addedAfter[addedAfter.length - 1].burst;
  const expect = (met: boolean, seen: Timed, reason: string): void =>
    order.check(met, {
      observed: met ? 'as scheduled' : 'out of order',
      expected: 'as scheduled',
      reason,
      burst: seen.index,
    });

  counted.slice(0, lastBurst).forEach(({ seen, added }, i) => {
    const number = i + 1;
    const message = trustedMessage(seen);
    const carrier = carriedBy.includes(number);
    if (message)
      expect(
        carries3ld(message) === carrier,
        seen,
        `Burst ${number} ${carrier ? 'lacks' : 'carries'} the 3LD.`,
      );
    else order.withhold(whyNoMessage(seen));

    const due = addedAfter.find(({ burst }) => burst === number);
    const next = counted.at(number)?.seen;
    if (added.length > (due ? 1 : 0)) {
      expect(false, added[0], `A 3LD burst that is not due follows regular burst ${number}.`);
    } else if (due && added.length === 1) {
      delay.add({ ...periodBetween(seen, added[0]), limit: due.delayS });
      if (!trustedMessage(added[0])) order.withhold(whyNoMessage(added[0]));
    } else if (due && next) {
      const reason = `No 3LD burst was heard after regular burst ${number}.`;
      if (watchedUntil(trial, timeOf(seen) + due.delayS.min!, next)) expect(false, seen, reason);
      for (const tally of [order, delay]) tally.withhold(reason);
    }
  });
  if (counted.length <= lastBurst) for (const tally of [order, delay]) tally.withhold(short);
  return [...order.results(), ...delay.results()];
}
