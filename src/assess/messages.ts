import { checkDeclared, positionErrorM, positionLimit } from '../coding/index.js';
import type { Finding, Message, Position } from '../coding/message.js';
import { BIT_SYNC, FRAME_SYNC_NORMAL, FRAME_SYNC_SELF_TEST } from '../coding/sync.js';
import { isWithin } from '../standards/judge.js';
import type { Result } from '../standards/result.js';
import { cite } from '../standards/standard.js';
import { isIntact, trustedMessage, whyNoMessage, type Seen, type Trial } from './context.js';
import type { Procedure } from './observations.js';
import { capturesOf } from './signal.js';
import { burstTally, type Reading, type Tally } from './tally.js';

/** These findings repeat checks that have results of their own. */
const CHECKED_APART = new Set(['bitSync', 'frameSync', 'bch1', 'bch2', 'bch', 'selfTestPosition']);
const LAST_BIT_OF_BCH_1 = 106;
const MAY_CANCEL: Procedure['kind'][] = ['cancellation', 'recording', 'custom'];

/** What each burst's message shows. `selfTest` says which mode the beacon was put in. */
export function assessMessages(whole: Trial, selfTest: boolean): Result[] {
  const trial = { ...whole, bursts: whole.bursts.length > 0 ? capturesOf(whole) : whole.spectra };
  const known = trial.observations.beacon?.position ?? null;
  return [
    ...syncPattern(trial, 'bitSync', 0, BIT_SYNC),
    ...syncPattern(trial, 'frameSync', BIT_SYNC.length, selfTest ? FRAME_SYNC_SELF_TEST : FRAME_SYNC_NORMAL),
    ...spreadingMode(trial, selfTest),
    ...(['bch1', 'bch2', 'bch'] as const).flatMap((id) => errorCorrection(trial, id)),
    ...hexId(trial),
    ...codingRules(trial),
    ...declaredCoding(trial, selfTest),
    ...(trial.procedure.kind === 'position' ? [] : assessPositionError(trial, known, false)),
  ];
}

/** Calls `examine` with each burst whose message is the beacon's own, and counts the others as missing. */
export function eachMessage(
  trial: Trial,
  tally: Tally,
  examine: (message: Message, seen: Seen) => void,
): Result[] {
  if (!tally.applies) return [];
  for (const seen of trial.bursts) {
    const message = trustedMessage(seen);
    if (message) examine(message, seen);
    else tally.miss(whyNoMessage(seen));
  }
  return tally.results();
}

function syncPattern(trial: Trial, id: 'bitSync' | 'frameSync', offset: number, expected: string): Result[] {
  const tally = burstTally(trial, id);
  if (!tally.applies) return [];
  for (const seen of trial.bursts) {
    const observed = seen.burst.bits?.slice(offset, offset + expected.length);
    // Noise cannot turn one frame sync into the other.
    const beyondDoubt =
      seen.burst.bitsDoubt === null ||
      [expected, FRAME_SYNC_NORMAL, FRAME_SYNC_SELF_TEST].includes(observed ?? '');
    if (observed === undefined || !beyondDoubt) tally.miss(whyNoMessage(seen));
    else
      tally.check(observed === expected, {
        observed,
        expected,
        reason: syncFault(observed),
        burst: seen.index,
      });
  }
  return tally.results();
}

function syncFault(observed: string): string {
  if (observed === FRAME_SYNC_NORMAL)
    return 'A self-test burst has the normal frame sync, and would raise an alert.';
  if (observed === FRAME_SYNC_SELF_TEST)
    return 'An activated beacon sent the self-test frame sync, which satellites ignore.';
  return 'The pattern is wrong.';
}

function spreadingMode(trial: Trial, selfTest: boolean): Result[] {
  const tally = burstTally(trial, 'spreadingMode');
  const name = (mode: boolean): string => (mode ? 'self-test' : 'normal');
  return eachMessage(trial, tally, (_, { burst, index }) =>
    tally.check(burst.selfTest === selfTest, {
      observed: name(burst.selfTest),
      expected: name(selfTest),
      reason: 'The burst is spread with the code of the other mode.',
      burst: index,
    }),
  );
}

function errorCorrection(trial: Trial, id: 'bch1' | 'bch2' | 'bch'): Result[] {
  const tally = burstTally(trial, id);
  if (!tally.applies) return [];
  let without = 0;
  for (const seen of trial.bursts) {
    const { message, burst, index } = seen;
    const valid = message?.checks[id];
    if (message && valid === null && trustedMessage(seen)) without++;
    else if (!message || (!valid && burst.bitsDoubt !== null)) tally.miss(whyNoMessage(seen));
    else {
      const reason = valid
        ? ''
        : (message.findings.find(({ rule }) => rule === id)?.text ?? 'The code does not match the data.');
      tally.check(valid === true, {
        observed: valid ? 'valid' : 'invalid',
        expected: 'valid',
        reason,
        burst: index,
      });
    }
  }
  const [result] = tally.results();
  const absent = without > 0 && result.observed === null && result.verdict === 'not-measured';
  return absent ? tally.notApplicable('The message as sent has no such field.') : [result];
}

function hexId(trial: Trial): Result[] {
  const tally = burstTally(trial, 'hexId');
  const declared = trial.observations.beacon?.hexId?.toUpperCase();
  if (declared) return checkHexId(trial, tally, declared, 'The Hex ID is not the declared one.');

  const intact = trial.bursts.flatMap(({ message }) => (message && isIntact(message) ? message.hexId : []));
  const sent = [...new Set(intact)];
  const { kind } = trial.procedure;
  if (sent.length > 1) {
    // Recordings may be of several beacons, and a lab's own suite may code one anew.
    if (kind !== 'recording' && kind !== 'custom')
      return checkHexId(trial, tally, sent[0], 'The Hex ID changes from burst to burst.');
    trial.warnings.add(`The bursts carry ${sent.length} different Hex IDs.`);
  }
  const { alertHexIds } = trial;
  if (kind === 'self-test' && sent.length === 1 && alertHexIds.size > 0 && !alertHexIds.has(sent[0])) {
    tally.withhold(
      `The self-test gave the Hex ID ${sent[0]}, and the activated beacon ${[...alertHexIds].join(', ')}. ` +
        'If it was coded anew in between, repeat the self-test.',
    );
    return tally.results();
  }
  return tally.notApplicable('No Hex ID is declared.', sent.at(0));
}

function checkHexId(trial: Trial, tally: Tally, expected: string, reason: string): Result[] {
  return eachMessage(trial, tally, ({ hexId: observed }, { index }) =>
    tally.check(observed === expected, { observed, expected, reason, burst: index }),
  );
}

function codingRules(trial: Trial): Result[] {
  // A format that old beacons still send is no fault in the field, but a new model may not use it.
  const isError = ({ severity, rule }: Finding): boolean =>
    severity === 'error' || (rule === 'oldFormat' && trial.observations.typeApproval);
  return byErrors(trial, burstTally(trial, 'codingRules'), 'no rule broken', (message) => {
    const findings = message.findings.filter(({ rule }) => !CHECKED_APART.has(rule));
    for (const finding of findings) {
      if (finding.severity === 'warning' && !isError(finding)) trial.warnings.add(described(finding));
    }
    return [...findings.filter(isError), ...outOfPlace(trial, message)];
  });
}

/** A sound message that is wrong for this beacon, or at this moment. The second generation has `rotatingFieldOrder`. */
function outOfPlace({ standard, observations, procedure }: Trial, message: Message): Finding[] {
  if (standard.id !== 't001') return [];
  if (observations.beacon?.type === 'ELT(DT)' && message.protocolId !== 'elt-dt' && isIntact(message)) {
    const text = 'An ELT(DT) must be coded with the ELT(DT) location protocol.';
    return [
      {
        rule: 'protocol',
        severity: 'error',
        firstBit: 37,
        lastBit: 40,
        clause: cite(standard, '4.5.5.6'),
        text,
      },
    ];
  }
  if (message.cancellation && !MAY_CANCEL.includes(procedure.kind)) {
    const text = 'The beacon sent a cancellation message, and was not cancelled.';
    return [
      {
        rule: 'cancellation',
        severity: 'error',
        firstBit: 67,
        lastBit: 132,
        clause: cite(standard, '3.4'),
        text,
      },
    ];
  }
  return [];
}

function declaredCoding(trial: Trial, selfTest: boolean): Result[] {
  const tally = burstTally(trial, 'declaredCoding');
  const coding = trial.observations.beacon?.coding ?? {};
  if (Object.keys(coding).length === 0) return tally.notApplicable('No coding is declared.');

  let unshown: string[] | undefined;
  byErrors(trial, tally, 'as declared', (message) => {
    const findings = checkDeclared(message, coding);
    const lacking = findings.filter(({ rule }) => rule === 'declaredNotShown').map(({ text }) => text);
    unshown = unshown?.filter((text) => lacking.includes(text)) ?? lacking;
    return findings.filter(({ severity }) => severity === 'error');
  });
  // A self-test cannot carry every field; a series at ambient is where they must all show.
  const mustShowAll = !selfTest && trial.condition === 'ambient';
  if (!mustShowAll && unshown?.length === Object.keys(coding).length) {
    return tally.notApplicable('These bursts carry none of the declared fields.');
  }
  for (const text of unshown ?? []) {
    if (mustShowAll) tally.withhold(text);
    else tally.note(`Not verified: ${text}`);
  }
  return tally.results();
}

function described({ text, clause }: Finding): string {
  return `${text} (${clause})`;
}

function byErrors(
  trial: Trial,
  tally: Tally,
  expected: string,
  errorsIn: (message: Message) => Finding[],
): Result[] {
  const errorsOf = new Map<Message, Finding[]>();
  return eachMessage(trial, tally, (message, seen) => {
    const errors = errorsOf.get(message) ?? errorsIn(message);
    errorsOf.set(message, errors);
    const proven = errors.filter((error) => seen.burst.bitsDoubt === null || isProtected(message, error));
    if (proven.length === 0 && errors.length > 0) return tally.miss(whyNoMessage(seen));
    tally.check(proven.length === 0, {
      observed: proven.length === 0 ? expected : [...new Set(proven.map(bitsOf))].join(', '),
      expected,
      reason: proven.map(described).join(' '),
      burst: seen.index,
    });
  });
}

function isProtected({ checks }: Message, { lastBit }: Finding): boolean {
  return checks.bch === true || checks.bch2 === true || lastBit <= LAST_BIT_OF_BCH_1;
}

function bitsOf({ firstBit, lastBit }: Finding): string {
  return firstBit === lastBit ? `bit ${firstBit}` : `bits ${firstBit}-${lastBit}`;
}

/** The encoded positions against the known one. Unless one is `required`, a beacon may send none. */
export function assessPositionError(trial: Trial, known: Position | null, required: boolean): Result[] {
  const tally = burstTally(trial, 'positionError');
  if (!known) return required ? tally.results() : tally.notApplicable('No position is declared.');

  const readings: Reading[] = [];
  const distances = new Map<Message, Omit<Reading, 'burst'> | null>();
  let read = 0;
  eachMessage(trial, tally, (message, { index }) => {
    if (!distances.has(message)) {
      const [value, limit] = [
        positionErrorM(message, known),
        positionLimit(message, trial.traits.navigation ?? undefined),
      ];
      distances.set(message, value === null || !limit ? null : { value, limit: { max: limit.maxM } });
    }
    const distance = distances.get(message);
    if (distance) readings.push({ ...distance, burst: index });
    read++;
  });
  if (readings.length === 0 && read > 0) {
    if (!required) return tally.notApplicable('No burst carries a position.');
    tally.withhold('No burst carries a position.');
  }

  const { positionFixes } = trial.parameters;
  if (required && readings.length > 0 && readings.length < positionFixes)
    tally.withhold(`This needs ${positionFixes} bursts with a position, and ${readings.length} came.`);
  for (const reading of positionFixes > 1 ? withoutStrays(tally, readings, positionFixes) : readings)
    tally.add(reading);
  return tally.results();
}

/** Where one fix in `oneIn` may be further off than the limit. */
function withoutStrays(tally: Tally, readings: Reading[], oneIn: number): Reading[] {
  const excused = Math.floor(readings.length / oneIn);
  if (excused > 0) {
    tally.note(`The furthest ${100 / oneIn} % of the positions are left out, as the clause allows.`);
    return readings.toSorted((a, b) => b.value - a.value).slice(excused);
  }
  const strays = readings.filter(({ value, limit }) => !isWithin(value, limit!));
  if (strays.length !== 1 || readings.length === 1) return readings;
  const reason = `One position in ${oneIn} may be this far off, and only ${readings.length} were taken.`;
  const doubt = { below: Infinity, above: 0, reason };
  return readings.map((reading) => (reading === strays[0] ? { ...reading, doubt } : reading));
}
