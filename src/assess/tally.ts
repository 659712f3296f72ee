import type { Bound } from '../measure/measurement.js';
import { QUANTITIES, type Quantity, type ResultId } from '../standards/catalogue.js';
import { criterionFor, type AppliedCriterion } from '../standards/criterion.js';
import { blankResult, decide, isWithin, judge, limitInForce, type Doubt } from '../standards/judge.js';
import { WINDOW_BURSTS } from '../standards/procedures.js';
import type { Contribution, Limit, Result } from '../standards/result.js';
import type { Circumstances } from '../standards/standard.js';
import type { Trial } from './context.js';
import { boundDoubt, clockDoubt, noiseDoubt } from './doubts.js';
import { benchBudget } from './uncertainty.js';

/** A quantity passes only if this share of the bursts shows it. */
export const REQUIRED_SHARE = 0.9;

export const NOTHING_HEARD = 'No burst was heard. Check that the beacon is on, and connected to the bench.';

export interface Reading {
  value: number;
  /** Index in the record's bursts. */
  burst: number | null;
  /** For a value of a window of bursts. */
  lastBurst?: number;
  /** The value's own lines of the budget, its noise first; none for a count. */
  own?: Contribution[];
  bound?: Bound;
  doubt?: Doubt;
  circumstances?: Circumstances;
  /** For a row whose limit depends on the channel, the message or the place in a schedule. */
  limit?: Limit;
}

/** The outcome of an exact check on one burst. */
export interface Finding {
  observed: string;
  expected?: string;
  /** What is wrong, if it is. */
  reason: string;
  burst?: number;
}

/** From the most telling down. `doubtful` keeps a result from passing; `unproven` only does not help it. */
const GRADES = ['fail', 'makerFail', 'doubtful', 'unproven', 'pass', 'reported'] as const;
type Grade = (typeof GRADES)[number];

const isFailure = (grade: Grade | undefined): boolean => grade === 'fail' || grade === 'makerFail';

/** A reading or a check, graded. Only the worst is ever made into a result. */
type Entry = { grade: Grade; margin: number; criterion: AppliedCriterion } & (
  { reading: Reading } | { finding: Finding }
);

/** Gathers the values of one quantity in one procedure, keeps the worst, and makes one result of them. */
export class Tally {
  private readonly quantity: Quantity;
  private readonly criteria = new Map<number, AppliedCriterion | null>();
  private readonly worst: Partial<Record<Grade, Entry>> = {};
  private readonly counts = { fail: 0, makerFail: 0, doubtful: 0, unproven: 0, pass: 0, reported: 0 };
  private readonly misses = new Map<string, number>();
  private readonly notes = new Set<string>();
  private readonly failedBursts: number[] = [];
  private range: Result['range'] = null;
  private withheld: string | null = null;

  /** `limit` stands in for the row's in every reading. */
  constructor(
    private readonly trial: Trial,
    private readonly id: ResultId,
    private readonly limit?: Limit,
  ) {
    this.quantity = QUANTITIES[id];
  }

  get applies(): boolean {
    return this.criterion() !== null;
  }

  get failed(): boolean {
    return this.counts.fail + this.counts.makerFail > 0;
  }

  add(reading: Reading): void {
    const graded = this.grade(reading);
    if (!graded) return;
    const { value } = reading;
    if (Number.isFinite(value)) {
      this.range ??= { min: value, max: value, count: 0 };
      this.range.min = Math.min(this.range.min, value);
      this.range.max = Math.max(this.range.max, value);
      this.range.count++;
    }
    this.enter(graded);
    const { burst, lastBurst } = reading;
    if (isFailure(graded.grade) && burst !== null && lastBurst === undefined) this.failedBursts.push(burst);
  }

  /** For a value that is not part of the test, but must not go unnoticed if it alone is past the limit. */
  addIfFailing(reading: Reading): void {
    if (!this.failed && isFailure(this.grade(reading)?.grade)) this.add(reading);
  }

  check(passed: boolean, finding: Finding): void {
    const criterion = this.criterion();
    if (!criterion) return;
    if (!passed && finding.burst !== undefined) this.failedBursts.push(finding.burst);
    this.enter({
      grade: criterion.exempt ? 'reported' : passed ? 'pass' : 'fail',
      margin: 0,
      criterion,
      finding,
    });
  }

  /** A burst that should have shown the quantity, and does not. */
  miss(reason: string): void {
    this.misses.set(reason, (this.misses.get(reason) ?? 0) + 1);
  }

  /** From now on the result can fail, but not pass. */
  withhold(reason: string): void {
    this.withheld ??= reason;
  }

  note(text: string): void {
    this.notes.add(text);
  }

  notApplicable(reason: string, observed: string | null = null): Result[] {
    const criterion = this.criterion();
    return criterion
      ? [{ ...blankResult(criterion, this.trial.condition), verdict: 'not-applicable', reason, observed }]
      : [];
  }

  /** The one result; none if the standard has no row for it. */
  results(): Result[] {
    const criterion = this.criterion();
    if (!criterion) return [];
    const result = { ...this.conclude(criterion), range: this.range };
    const notes = [...(result.note ? [result.note] : []), ...this.notes];
    return [{ ...result, note: notes.join(' ') || null }];
  }

  private conclude(criterion: AppliedCriterion): Result {
    const { worst, counts } = this;
    const entry = GRADES.map((grade) => worst[grade]).find(Boolean);
    const telling = entry ? this.resultOf(entry) : this.blank(criterion);
    if (criterion.exempt && !criterion.makerLimit)
      return { ...telling, verdict: 'not-applicable', reason: criterion.exempt };

    const missed = [...this.misses.values()].reduce((sum, count) => sum + count, 0);
    const total = GRADES.reduce((sum, each) => sum + counts[each], missed);
    if (this.failed) {
      const share = total > 1 ? `${counts.fail + counts.makerFail} of ${total} values fail.` : null;
      const reason = [telling.reason, share].filter(Boolean).join(' ') || null;
      return { ...telling, reason, ...(this.failedBursts.length > 0 && { failedBursts: this.failedBursts }) };
    }
    if (entry?.grade === 'doubtful') return telling;

    const enough =
      counts.pass >= REQUIRED_SHARE * total || (counts.pass >= WINDOW_BURSTS && !this.trial.continuous);
    if (worst.pass && enough && this.withheld === null) {
      if (counts.pass < total) this.note(`Shown by ${counts.pass} of ${total} values.`);
      return this.resultOf(worst.pass);
    }
    const cause = this.withheld ?? telling.reason ?? this.commonestMiss() ?? NOTHING_HEARD;
    const share = counts.pass > 0 && !enough ? `Only ${counts.pass} of ${total} values show it. ` : '';
    return { ...telling, verdict: 'not-measured', reason: share + cause };
  }

  /** Without a value it is unknown whether the short or the long message's limit applies. */
  private blank(criterion: AppliedCriterion): Result {
    const byLength =
      this.criterion({ long: true })?.limit?.max !== this.criterion({ long: false })?.limit?.max;
    return blankResult(byLength ? { ...criterion, limit: null } : criterion, this.trial.condition);
  }

  private commonestMiss(): string | undefined {
    return [...this.misses].sort((a, b) => b[1] - a[1]).at(0)?.[0];
  }

  private enter(entry: Entry): void {
    this.counts[entry.grade]++;
    const worst = this.worst[entry.grade];
    if (!worst || entry.margin < worst.margin) this.worst[entry.grade] = entry;
  }

  private grade(reading: Reading): Entry | null {
    const row = this.criterion(reading.circumstances);
    if (!row) return null;
    const criterion = reading.limit ? { ...row, limit: reading.limit } : row;
    const limit = limitInForce(criterion);
    if (!limit) return { grade: 'reported', margin: 0, criterion, reading };

    const rule = this.trial.judging.decisionRule;
    // The simple rule does not look at the budget, which is dear to draw up for each of a million values.
    const budget = rule === 'simple' ? [] : this.budget(reading);
    const { verdict, margin } = decide(
      { value: reading.value, budget, doubts: this.doubts(reading, limit) },
      limit,
      rule,
    );
    let grade: Grade = 'pass';
    if (verdict === 'fail')
      grade = criterion.limit && !isWithin(reading.value, criterion.limit) ? 'fail' : 'makerFail';
    if (verdict === 'not-measured')
      grade = !reading.bound && (margin < 0 || rule === 'guard-band') ? 'doubtful' : 'unproven';
    return { grade, margin, criterion, reading };
  }

  private resultOf(entry: Entry): Result {
    const { condition, judging } = this.trial;
    const { criterion } = entry;
    if ('finding' in entry) {
      const { observed, expected = null, reason, burst = null } = entry.finding;
      const failed = entry.grade === 'fail';
      return {
        ...blankResult(criterion, condition),
        verdict: failed ? 'fail' : 'pass',
        reason: failed ? reason : null,
        uncertaintyComplete: true,
        observed,
        expected,
        burst,
      };
    }
    const { reading } = entry;
    const { value, bound, burst, lastBurst } = reading;
    const evidence = {
      value,
      budget: this.budget(reading),
      doubts: this.doubts(reading, limitInForce(criterion)),
    };
    const result = judge(evidence, criterion, condition, judging.decisionRule);
    const note =
      [result.note, bound && `The true value is ${bound.truth.replace('-', ' ')} this.`]
        .filter(Boolean)
        .join(' ') || null;
    return { ...result, note, burst, ...(lastBurst !== undefined && { lastBurst }) };
  }

  private budget({ value, own }: Reading): Contribution[] {
    const { uncertainty } = this.trial.observations.setup;
    return own ? [...benchBudget(this.id, this.quantity.unit, value, uncertainty), ...own] : [];
  }

  private doubts({ value, own, bound, doubt }: Reading, limit: Limit | null): Doubt[] {
    const { setup } = this.trial.observations;
    const { unit, accuracy } = this.quantity;
    const noise = own?.[0].standard;
    const noisy =
      noise && accuracy && limit ? noiseDoubt(noise, accuracy, isWithin(value, limit), setup) : null;
    const clock = clockDoubt(this.id, unit, value, setup);
    if (!bound && !clock && !doubt && !noisy) return [];
    return [bound && boundDoubt(bound), clock, doubt, noisy].filter((each) => !!each);
  }

  private criterion({ long, selfTest, temperatureChanging }: Circumstances = {}): AppliedCriterion | null {
    const key = (long ? 1 : 0) + (selfTest ? 2 : 0) + (temperatureChanging ? 4 : 0);
    let criterion = this.criteria.get(key);
    if (criterion === undefined) {
      const { traits, procedure, judging } = this.trial;
      const mismatched = procedure.kind === 'vswr';
      criterion = criterionFor(
        this.id,
        { ...traits, long, selfTest, temperatureChanging, mismatched },
        judging,
      );
      if (criterion && this.limit) criterion.limit = this.limit;
      this.criteria.set(key, criterion);
    }
    return criterion;
  }
}

/** A tally over the bursts of a trial, in which those set aside are counted as missing. */
export function burstTally(trial: Trial, id: ResultId): Tally {
  const tally = new Tally(trial, id);
  for (const reason of trial.setAside) tally.miss(reason);
  return tally;
}

export function captureNoise(standard: number | null | undefined): Contribution[] {
  return [{ source: 'Noise and analysis', standard: standard ?? null }];
}

export function burstTiming(standard: number | null): Contribution[] {
  return [{ source: 'Time stamps of the bursts', standard }];
}
