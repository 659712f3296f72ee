import { blankResult, judge } from '../standards/judge.js';
import type { Result } from '../standards/result.js';
import { limitOf } from '../standards/standard.js';
import { assessCancellation } from './cancellation.js';
import { caveatsOf } from './caveats.js';
import { assessChannel } from './channel.js';
import { deviationsOf } from './conduct.js';
import type { Trial } from './context.js';
import { assessMessages } from './messages.js';
import type { ObservedBurst, Procedure } from './observations.js';
import {
  assessContinuousTransmission,
  assessFirstBurst,
  assessLateStart,
  assessLifetime,
  assessSelfTestContent,
  assessSelfTestCount,
} from './operation.js';
import { assessPaperwork } from './paperwork/index.js';
import { assessPosition } from './position.js';
import { assessRepetition } from './repetition.js';
import { assessRotatingFields } from './rotating-fields.js';
import { walkSchedule } from './schedule-walk.js';
import { assessSchedule, assessSchedulePeriod } from './schedule.js';
import { assessSignal } from './signal.js';
import { assessNominalFrequency, assessStability } from './stability.js';
import { NOTHING_HEARD } from './tally.js';
import { activationOf, between, CLOCK_SLACK_S, eventsOf } from './timeline.js';

const NOTHING_RECORDED = 'The suite recorded nothing to judge. Have it take bursts, or record a reading.';
const UNFINISHED = {
  'not-run': 'The procedure was not run.',
  running: 'The procedure has not ended.',
  interrupted: 'The procedure was interrupted.',
  skipped: 'The procedure was skipped.',
};

/** The results of one procedure; none if the standard does not ask it of this beacon. */
export function assessTrial(trial: Trial): Result[] {
  const { procedure, parameters, warnings } = trial;
  const { kind, status } = procedure;
  if (kind in parameters.notApplicable) return [];
  for (const caveat of caveatsOf(trial)) warnings.add(caveat);

  let results = [...resultsOf(trial), ...readingsOf(trial)];
  if (trial.bursts.length > 0) {
    for (const { test, reason } of deviationsOf(trial)) {
      const why = `The test was ${test} than ${trial.standard.name} asks. ${reason}`;
      if (status === 'complete' || test === 'harsher')
        results = overrule(results, test === 'milder' ? 'pass' : 'fail', why);
    }
  }
  if (status === 'complete') {
    const silent = eventsOf(procedure, 'silence').length > 0;
    return results.length > 0 ? results : [openProcedure(trial, silent ? NOTHING_HEARD : NOTHING_RECORDED)];
  }

  const why = [UNFINISHED[status], procedure.reason].filter(Boolean).join(' ');
  if (trial.bursts.length === 0) results = overrule(results, 'not-measured', why);
  results = overrule(results, 'pass', why);
  const open = results.some(({ verdict }) => verdict === 'not-measured');
  return open ? results : [...results, openProcedure(trial, why)];
}

/** Keeps the run from passing where no other result of the procedure would. */
function openProcedure({ procedure, condition }: Trial, reason: string): Result {
  const title = `Procedure ${procedure.step}`;
  const criterion = { id: 'procedure', title, unit: '', clause: 'Test plan', limit: null };
  return { ...blankResult(criterion, condition), reason };
}

function overrule(results: Result[], verdict: Result['verdict'], reason: string): Result[] {
  return results.map((result) =>
    result.verdict === verdict
      ? { ...result, verdict: 'not-measured', reason, failedBursts: undefined }
      : result,
  );
}

function resultsOf(trial: Trial): Result[] {
  const { kind } = trial.procedure;
  const { shock, lifetimeS } = trial.parameters;
  switch (kind) {
    case 'electrical':
      return [...assessChannel(trial), ...transmitter(trial)];
    case 'recording':
      return [...assessChannel(trial), ...recording(trial)];
    case 'production':
      return [...assessChannel(trial), ...selfTest(trial)];
    case 'self-test':
      return [...assessSelfTestCount(trial), ...selfTest(trial)];
    case 'vswr':
      return transmitter(intoMismatch(trial));
    case 'thermal-shock':
      return [...assessLateStart(trial), ...transmitter(sinceActivation(trial, shock.delayS))];
    case 'gradient':
      return [...assessLateStart(trial), ...transmitter(trial)];
    case 'lifetime':
      // A battery may fade as it likes once the lifetime is over.
      return [
        ...assessLifetime(trial),
        ...assessLateStart(trial),
        ...transmitter(between(trial, -Infinity, (activationOf(trial)?.timeS ?? Infinity) + lifetimeS)),
      ];
    case 'activation':
      return [...assessFirstBurst(trial), ...failuresIn(trial, periods)];
    case 'position':
      return [...assessPosition(trial), ...failuresIn(trial, periods)];
    case 'cancellation':
      return [...assessCancellation(trial), ...failuresIn(trial)];
    case 'schedule':
      return [...schedule(trial), ...failuresIn(trial)];
    case 'continuous-transmission':
      return assessContinuousTransmission(trial);
    case 'antenna':
    case 'frequency-budget':
    case 'checklist':
      return assessPaperwork(kind, trial);
    case 'custom':
      return custom(trial);
  }
}

/** Everything that is asked of each burst. */
export function eachBurst(trial: Trial, inSelfTest: boolean): Result[] {
  return [...assessSignal(trial), ...assessMessages(trial, inSelfTest)];
}

/** Everything that is asked of an activated beacon. */
function transmitter(whole: Trial): Result[] {
  const trial = afterExcusedWarmUp(whole);
  return [...eachBurst(trial, false), ...series(trial)];
}

function series(trial: Trial): Result[] {
  const frequency =
    trial.standard.generation === 1 ? [...assessNominalFrequency(trial), ...assessStability(trial)] : [];
  return [...frequency, ...periods(trial)];
}

function periods(trial: Trial): Result[] {
  const due = trial.standard.schedule(trial.traits);
  if (!due) return assessRepetition(trial);
  const steps = walkSchedule(trial, due);
  // A recording that begins at activation is held to the schedule as far as it goes.
  const counted = trial.procedure.kind === 'recording' && steps.at(0)?.number === 1;
  const phases = counted
    ? assessSchedule(trial, due, steps).filter(({ verdict }) => verdict !== 'not-measured')
    : [];
  return [...assessSchedulePeriod(trial, due, steps), ...phases, ...assessRotatingFields(trial, steps)];
}

function schedule(trial: Trial): Result[] {
  const due = trial.standard.schedule(trial.traits)!;
  const steps = walkSchedule(trial, due);
  return [...assessSchedule(trial, due, steps), ...assessRotatingFields(trial, steps)];
}

function selfTest(trial: Trial): Result[] {
  return [
    ...eachBurst(trial, true),
    ...assessNominalFrequency(trial),
    ...assessSelfTestContent(trial),
    ...assessRotatingFields(trial, 'self-test'),
  ];
}

function recording(trial: Trial): Result[] {
  const selfTests = trial.bursts.filter(({ burst }) => burst.selfTest);
  if (selfTests.length === trial.bursts.length && selfTests.length > 0) {
    // Self-tests make no series: each comes from a cold start, when someone presses the button.
    const results = selfTest(trial);
    const reason =
      'This needs a series of bursts from an activated beacon, and the recording holds only self-tests.';
    const lacking = series({ ...trial, bursts: [], spectra: [] }).filter(
      ({ id }) => !results.some((result) => result.id === id),
    );
    return [...results, ...overrule(lacking, 'not-measured', reason)];
  }
  const normal = trial.bursts.filter(({ burst }) => !burst.selfTest);
  const alerts = normal.filter(({ message }) => !message?.cancellation);
  return [
    ...eachBurst({ ...trial, bursts: normal }, false),
    ...series({ ...trial, bursts: alerts }),
    ...(selfTests.length > 0
      ? selfTest({ ...trial, condition: 'self-test', bursts: selfTests, spectra: [], setAside: [] })
      : []),
  ];
}

/** A lab's own suite may take any number of bursts, so a series is judged only as far as they show it. */
function custom(trial: Trial): Result[] {
  const selfTests = trial.bursts.filter(({ burst }) => meantAsSelfTest(trial.procedure, burst));
  const results = selfTests.length > 0 ? selfTest({ ...trial, bursts: selfTests }) : [];
  const bursts = trial.bursts.filter(({ burst }) => !meantAsSelfTest(trial.procedure, burst));
  if (bursts.length === 0 && (selfTests.length > 0 || trial.setAside.length + trial.spectra.length === 0))
    return results;

  const activated = { ...trial, bursts };
  if (bursts.length >= trial.parameters.seriesBursts) return [...results, ...transmitter(activated)];
  const shown = series(activated).filter(({ verdict }) => verdict === 'pass' || verdict === 'fail');
  return [...results, ...eachBurst(activated, false), ...shown];
}

/** By the mode that the beacon was put in; by the burst itself where that is unknown, or it was put in both. */
export function meantAsSelfTest(procedure: Procedure, burst: ObservedBurst): boolean {
  const { kind } = procedure;
  if (kind !== 'recording' && kind !== 'custom') return kind === 'self-test' || kind === 'production';
  const [pressed, activated] = (['self-test', 'activated'] as const).map(
    (type) => eventsOf(procedure, type).length > 0,
  );
  return pressed === activated ? burst.selfTest : pressed;
}

/** A procedure about something else still reports what it sees fail. */
function failuresIn(whole: Trial, further: (trial: Trial) => Result[] = () => []): Result[] {
  const trial = afterExcusedWarmUp(whole);
  return [...eachBurst(trial, false), ...further(trial)].filter(({ verdict }) => verdict === 'fail');
}

function afterExcusedWarmUp(trial: Trial): Trial {
  const { warmUpExcusesAll, warmUpS } = trial.standard.thermal(trial.traits);
  return warmUpExcusesAll ? sinceActivation(trial, warmUpS) : trial;
}

function sinceActivation(trial: Trial, delayS: number): Trial {
  const activation = activationOf(trial);
  // The few seconds of C/S T.018 end before the first burst does.
  return activation && delayS > CLOCK_SLACK_S
    ? between(trial, activation.timeS + delayS - CLOCK_SLACK_S)
    : trial;
}

function intoMismatch(trial: Trial): Trial {
  const loads = eventsOf(trial.procedure, 'load');
  const mismatch = loads.findIndex(({ load }) => load === 'vswr-3');
  return mismatch === -1
    ? trial
    : between(trial, loads[mismatch].timeS - CLOCK_SLACK_S, loads.at(mismatch + 1)?.timeS);
}

/** The values of a lab's own suite, each with the limit that the suite gave it. */
function readingsOf({ procedure, condition, judging }: Trial): Result[] {
  return eventsOf(procedure, 'reading').map(({ id, title, value, unit, clause, min, max }) => {
    const budget = [{ source: "The suite's own measurement", standard: null }];
    return judge(
      { value, budget },
      { id, title, unit, clause, limit: limitOf({ min, max }) },
      condition,
      judging.decisionRule,
    );
  });
}
