import { CLOCK_SLACK_S } from '../../src/assess/timeline.js';
import { mediumTermStability } from '../../src/measure/series.js';
import type { RunRecord } from '../../src/record/record.js';
import { criterionFor } from '../../src/standards/criterion.js';
import { limitInForce } from '../../src/standards/judge.js';
import { procedureParameters, WINDOW_BURSTS } from '../../src/standards/procedures.js';
import { traitsOf } from '../../src/standards/standard.js';
import { formatExact } from '../format.js';
import type { Marks, Series } from '../layout/chart.js';
import type { Figure } from '../layout/figures.js';
import { boundsOf } from '../numbers.js';
import { resultOf, type Stage } from '../stage.js';
import { captionOf, limitMarks } from './captions.js';
import { curveOf, type Timed, type Timeline } from './timeline.js';

const RESULTS = ['meanSlope', 'residualVariation'];

/** A burst with the frequency that the line is fitted to. */
interface Point extends Timed {
  s2: number;
}

function pointsOf({ bursts }: Timeline): { points: Point[]; gate: string } {
  const gated = bursts.some(({ burst }) => burst.values.frequencyS2 !== undefined);
  const points = bursts.flatMap((timed) => {
    const s2 = timed.burst.values[gated ? 'frequencyS2' : 'frequency'];
    return s2 === undefined ? [] : [{ ...timed, s2 }];
  });
  return { points, gate: gated ? 'Gate S2' : bursts[0].burst.generation === 1 ? 'Gate S1' : 'Bursts' };
}

/** The bursts behind the reported slope. */
function judgedWindow(stage: Stage, points: Point[]): Point[] {
  const slope = resultOf(stage, 'meanSlope');
  if (slope === undefined || slope.value === null || slope.burst === null) return [];
  const { burst: first, lastBurst: last = first + WINDOW_BURSTS - 1 } = slope;
  return points.filter(({ index }) => index >= first && index <= last);
}

/** The fitted line, and through its middle the steepest lines that the limit allows. */
function fitSeries(stage: Stage, window: Point[], toX: Timeline['toX'], baseHz: number): Series[] {
  if (window.length < 2) return [];
  const { meanSlope, centre } = mediumTermStability(window);
  const ends = [window[0].timeS, window[window.length - 1].timeS];
  const sloped = (ppbPerMinute: number): Pick<Series, 'x' | 'y'> => ({
    x: ends.map(toX),
    y: ends.map(
      (timeS) => centre.frequencyHz * (1 + (1e-9 * ppbPerMinute * (timeS - centre.timeS)) / 60) - baseHz,
    ),
  });
  const limits = boundsOf(resultOf(stage, 'meanSlope')?.limit).map((bound, index): Series => ({
    ...sloped(bound),
    stroke: 'limit',
    label: index === 0 ? 'Slope limits' : undefined,
  }));
  return [
    {
      ...sloped(meanSlope.value),
      stroke: 'fit',
      label: `Fit to bursts ${window[0].index + 1}–${window[window.length - 1].index + 1}`,
    },
    ...limits,
  ];
}

/** A gradient has two limits, where the standard allows more on its ramps. */
function slopeMarks({ beacon, judging }: RunRecord, stage: Stage): Marks[] {
  const [steady, changing] = [false, true].map((temperatureChanging) => {
    const criterion = criterionFor('meanSlope', { ...traitsOf(beacon), temperatureChanging }, judging);
    return boundsOf(criterion && limitInForce(criterion));
  });
  if (stage.procedure?.kind !== 'gradient' || steady.join() === changing.join())
    return limitMarks(stage, 'meanSlope');
  return [
    { axis: 'y', at: changing, stroke: 'limit', label: 'Limits on a ramp and just after it' },
    { axis: 'y', at: steady, stroke: 'guide', label: 'Limits at a steady temperature' },
  ];
}

function slopeFigure(record: RunRecord, stage: Stage, points: Point[], timeline: Timeline): Figure {
  const { warmUpS } = procedureParameters(record.standard.id, record.beacon);
  const warm = points.filter(
    ({ timeS }) => timeS >= (timeline.activatedS ?? -Infinity) + warmUpS - CLOCK_SLACK_S,
  );
  const slopes = curveOf(timeline, warm, (_, last) =>
    last < WINDOW_BURSTS - 1
      ? undefined
      : mediumTermStability(warm.slice(last + 1 - WINDOW_BURSTS, last + 1)).meanSlope.value,
  );
  return {
    title: `Mean slope of the last ${WINDOW_BURSTS} bursts`,
    height: 92,
    chart: {
      x: timeline.axis,
      y: { label: 'Slope (ppb/min)' },
      series: [{ ...slopes, stroke: 'line' }],
      marks: slopeMarks(record, stage),
    },
  };
}

/** Frequency against time with its fitted line. A long series has the line in a close-up of its worst window. */
export function stabilityFigures(
  record: RunRecord,
  stage: Stage,
  timeline: Timeline,
): { overTime: Figure[]; closeUp: Figure[] } {
  const { points, gate } = pointsOf(timeline);
  if (points.length < 3) return { overTime: [], closeUp: [] };
  const baseHz = record.channelHz ?? Math.round(points[0].s2 / 1e3) * 1e3;
  const window = judgedWindow(stage, points);
  const y = { label: 'Offset (Hz)', minSpan: 1 };
  const lead = `Offset from ${formatExact(baseHz, 'Hz')}; 1 Hz is ${(1e9 / baseHz).toFixed(2)} ppb`;
  const dots = (shown: Point[], toX: Timeline['toX']): Series => ({
    x: shown.map(({ timeS }) => toX(timeS)),
    y: shown.map(({ s2 }) => s2 - baseHz),
    stroke: 'dots',
    label: gate,
  });
  const long = window.length > 0 && points.length > 2 * WINDOW_BURSTS;
  const fit = long ? [] : fitSeries(stage, window, timeline.toX, baseHz);
  const whole: Figure = {
    title: 'Frequency against time',
    height: long ? 100 : 170,
    chart: { x: timeline.axis, y, series: [dots(points, timeline.toX), ...fit] },
    ...captionOf(
      stage,
      ['nominalFrequency', 'frequency', 'shortTermStability', ...(long ? [] : RESULTS)],
      lead,
    ),
  };
  if (!long) return { overTime: [whole], closeUp: [] };
  const toMinutes = (timeS: number): number => (timeS - window[0].timeS) / 60;
  const closeUp: Figure = {
    title: 'The window with the worst slope',
    narrow: true,
    height: 112,
    chart: {
      x: { label: `Time from burst ${window[0].index + 1} (min)` },
      y,
      series: [
        { ...dots(window, toMinutes), label: undefined },
        ...fitSeries(stage, window, toMinutes, baseHz),
      ],
    },
    ...captionOf(stage, RESULTS),
  };
  return { overTime: [whole, slopeFigure(record, stage, points, timeline)], closeUp: [closeUp] };
}
