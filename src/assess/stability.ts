import {
  mediumTermStability,
  nominalFrequency,
  shortTermStability,
  type Estimate,
  type SeriesPoint,
} from '../measure/series.js';
import { WINDOW_BURSTS } from '../standards/procedures.js';
import type { Result } from '../standards/result.js';
import { MINUTE_S, type Circumstances } from '../standards/standard.js';
import { channelName } from './channel-choice.js';
import type { Seen, Trial } from './context.js';
import { shortestPeriodS } from './repetition.js';
import { captureNoise, REQUIRED_SHARE, Tally, type Reading } from './tally.js';
import { activationOf, between, CLOCK_SLACK_S, eventsOf, tooFewBursts, unbrokenRuns } from './timeline.js';

type Gate = 'frequency' | 'frequencyS2' | 'frequencyS3';

/** C/S T.001 2.3.1 keeps the wider slope limit for this long after a ramp. */
const SETTLING_S = 15 * MINUTE_S;

interface Point extends SeriesPoint {
  index: number;
  noiseKnown: boolean;
}

/** The mean of S1 over each 18 bursts, or over the bursts there are. */
export function assessNominalFrequency(trial: Trial): Result[] {
  const { channel } = trial;
  const tally = new Tally(trial, 'nominalFrequency', channel?.limit);
  if (!tally.applies) return [];
  if (channel && !channel.declared) {
    tally.note(
      `No channel is declared; the nearest assigned one, ${channelName(channel.centreHz)}, is taken.`,
    );
  }
  const gate = gateFor(trial, 'frequency', 'frequencyS2');
  if (gate !== 'frequency') tally.note('One gate a burst: S2 in place of S1.');

  const points = trial.bursts.filter(shows([gate])).map((seen) => pointOf(seen, gate));
  if (points.length === 0) tally.withhold(whyUnmeasured(trial, [gate]) ?? tooFewBursts(trial, 1, 0));
  else
    slide([points], Math.min(points.length, WINDOW_BURSTS), [tally], (window) => [
      readingOf(window, nominalFrequency(window)),
    ]);
  requireCoverage(trial, points.length, [tally]);
  return tally.results();
}

/** Short-term stability, mean slope and residual, on every window of 18 bursts after the warm-up. */
export function assessStability(whole: Trial): Result[] {
  const activation = activationOf(whole);
  const { warmUpS } = whole.parameters;
  const trial =
    activation && warmUpS > 0 ? between(whole, activation.timeS + warmUpS - CLOCK_SLACK_S) : whole;
  const tallies = (['shortTermStability', 'meanSlope', 'residualVariation'] as const).map(
    (id) => new Tally(trial, id),
  );
  const [shortTerm, ...mediumTerm] = tallies;
  if (trial.bursts.length < WINDOW_BURSTS && trial.bursts.length < whole.bursts.length) {
    for (const tally of tallies)
      tally.withhold(
        `Only ${trial.bursts.length} bursts came after the warm-up; this needs ${WINDOW_BURSTS}.`,
      );
  }
  if (!activation && warmUpS > 0) {
    for (const tally of tallies)
      tally.note(`The beacon is taken to have been on for ${warmUpS / MINUTE_S} minutes before.`);
  }

  if (!enterHeldShortTerm(trial, shortTerm)) {
    overWindows(trial, ['frequencyS2', 'frequencyS3'], [shortTerm], (window) => [
      readingOf(window, shortTermStability(window)),
    ]);
  }

  const gate = gateFor(trial, 'frequencyS2', 'frequency');
  if (gate !== 'frequencyS2')
    for (const tally of mediumTerm) tally.note('One gate a burst: S1 in place of S2.');
  const changing = changingSpans(trial);
  overWindows(trial, [gate], mediumTerm, (window) => {
    const { meanSlope, residualVariation } = mediumTermStability(window);
    const [fromS, toS] = [window[0].timeS, window[window.length - 1].timeS];
    const temperatureChanging = changing.some((span) => span.fromS < toS && span.toS > fromS);
    return [readingOf(window, meanSlope, { temperatureChanging }), readingOf(window, residualVariation)];
  });
  return tallies.flatMap((tally) => tally.results());
}

/** A bench without I/Q gives short-term stability ready made, with its held spectrum. */
function enterHeldShortTerm(trial: Trial, tally: Tally): boolean {
  if (trial.bursts.some(shows(['frequencyS2', 'frequencyS3']))) return false;
  const held = trial.spectra.filter(({ burst }) => burst.values.shortTermStability !== undefined);
  for (const { burst, index } of held) {
    const { values, noise, bounds } = burst;
    tally.add({
      value: values.shortTermStability!,
      burst: index,
      own: captureNoise(noise.shortTermStability),
      bound: bounds.shortTermStability,
    });
  }
  return held.length > 0;
}

/** When the temperature was changing, or had only just stopped. */
function changingSpans({ procedure }: Trial): { fromS: number; toS: number }[] {
  if (procedure.kind === 'thermal-shock') return [{ fromS: -Infinity, toS: Infinity }];
  if (procedure.kind !== 'gradient') return [];
  const holds = eventsOf(procedure, 'hold');
  return eventsOf(procedure, 'ramp').map(({ timeS }) => ({
    fromS: timeS,
    toS: (holds.find((hold) => hold.timeS > timeS)?.timeS ?? Infinity) + SETTLING_S,
  }));
}

/** The first of `gates` is read as S2. No window bridges a burst that was missed. */
function overWindows(
  trial: Trial,
  gates: Gate[],
  tallies: Tally[],
  readingsOf: (window: Point[]) => Reading[],
): void {
  const runs = unbrokenRuns(trial, shortestPeriodS(trial), shows(gates));
  const whole = runs
    .filter((run) => run.length >= WINDOW_BURSTS)
    .map((run) => run.map((seen) => pointOf(seen, gates[0])));
  if (whole.length === 0) {
    const longest = runs.reduce((most, run) => Math.max(most, run.length), 0);
    const tooFew = tooFewBursts(trial, WINDOW_BURSTS, longest);
    const reason = trial.bursts.length >= WINDOW_BURSTS ? (whyUnmeasured(trial, gates) ?? tooFew) : tooFew;
    for (const tally of tallies) tally.withhold(reason);
  }
  slide(whole, WINDOW_BURSTS, tallies, readingsOf);
  requireCoverage(
    trial,
    whole.reduce((sum, run) => sum + run.length, 0),
    tallies,
  );
}

function slide(
  runs: Point[][],
  length: number,
  tallies: Tally[],
  readingsOf: (window: Point[]) => Reading[],
): void {
  // Nineteen bursts are one series: the last is there to close the eighteenth period.
  const oneSeries = runs.length === 1 && runs[0].length === WINDOW_BURSTS + 1;
  for (const run of runs) {
    for (let first = 0; first + length <= run.length; first++) {
      readingsOf(run.slice(first, first + length)).forEach((reading, i) =>
        oneSeries && first > 0 ? tallies[i].addIfFailing(reading) : tallies[i].add(reading),
      );
    }
  }
}

function requireCoverage({ continuous, bursts, setAside }: Trial, covered: number, tallies: Tally[]): void {
  const total = bursts.length + setAside.length;
  if (!continuous || covered >= REQUIRED_SHARE * total) return;
  for (const tally of tallies)
    tally.withhold(`Only ${covered} of the ${total} bursts lie in a series that shows it.`);
}

function shows(gates: Gate[]): (seen: Seen) => boolean {
  return ({ burst }) => gates.every((gate) => burst.values[gate] !== undefined);
}

function gateFor({ bursts }: Trial, wanted: Gate, fallback: Gate): Gate {
  return !bursts.some(shows([wanted])) && bursts.some(shows([fallback])) ? fallback : wanted;
}

function whyUnmeasured({ bursts, spectra }: Trial, gates: Gate[]): string | undefined {
  const shown = shows(gates);
  const lacking = (bursts.length > 0 ? bursts : spectra).find((seen) => !shown(seen))?.burst;
  return (
    lacking &&
    (gates.map((gate) => lacking.unmeasured[gate]).find(Boolean) ??
      'The capture does not show the frequency in each gate.')
  );
}

/** `gate` serves as both S1 and S2; each statistic reads only the one that it is defined on. */
function pointOf({ burst: { start, values, noise }, index }: Seen, gate: Gate): Point {
  const hertz = values[gate] ?? NaN;
  return {
    index,
    timeS: start?.timeS ?? NaN,
    s1: hertz,
    s2: hertz,
    s3: values.frequencyS3 ?? NaN,
    noise: { timeS: start?.uncertaintyS ?? 0, s1: noise[gate], s2: noise[gate], s3: noise.frequencyS3 },
    noiseKnown: noise[gate] !== undefined,
  };
}

function readingOf(window: Point[], { value, noise }: Estimate, circumstances?: Circumstances): Reading {
  const known = window.every((point) => point.noiseKnown);
  return {
    value,
    burst: window[0].index,
    lastBurst: window[window.length - 1].index,
    own: captureNoise(known ? noise : null),
    circumstances,
  };
}
