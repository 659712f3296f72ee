import { mediumTermStability } from '../../src/measure/series.js';
import type { RunRecord } from '../../src/record/record.js';
import { WINDOW_BURSTS } from '../../src/standards/procedures.js';
import { formatExact } from '../format.js';
import type { Series } from '../layout/chart.js';
import type { Figure } from '../layout/figures.js';
import { boundsOf } from '../numbers.js';
import { resultOf, type Stage } from '../stage.js';

import { captionOf } from './captions.js';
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
  const first = slope.burst;
  return points.filter(({ index }) => index >= first).slice(0, WINDOW_BURSTS);
}

/** The fitted line, and through its middle the steepest lines that the limit allows. */
function fitSeries(stage: Stage, window: Point[], { toX }: Timeline, baseHz: number): Series[] {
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
      label: `Line fitted to bursts ${window[0].index + 1}–${window[window.length - 1].index + 1}`,
    },
    ...limits,
  ];
}

function slopeFigure(stage: Stage, points: Point[], timeline: Timeline): Figure {
  const slopes = curveOf(timeline, points, (_, last) =>
    last < WINDOW_BURSTS - 1
      ? undefined
      : mediumTermStability(points.slice(last + 1 - WINDOW_BURSTS, last + 1)).meanSlope.value,
  );
  const at = [
    ...new Set(stage.results.flatMap((result) => (result.id === 'meanSlope' ? boundsOf(result.limit) : []))),
  ];
  return {
    title: `Mean slope of the last ${WINDOW_BURSTS} bursts`,
    height: 120,
    chart: {
      x: timeline.axis,
      y: { label: 'Slope (ppb/min)' },
      series: [{ ...slopes, stroke: 'line' }],
      marks: [{ axis: 'y', at, stroke: 'limit', label: 'Limits for the reported window' }],
    },
  };
}

/** Frequency against time with its fitted line. A long series also gets its worst window close up. */
export function stabilityFigures(
  record: RunRecord,
  stage: Stage,
  timeline: Timeline,
): { overTime: Figure[]; closeUp: Figure[] } {
  const { points, gate } = pointsOf(timeline);
  if (points.length < 3) return { overTime: [], closeUp: [] };
  const baseHz = record.channelHz ?? Math.round(points[0].s2 / 1e3) * 1e3;
  const window = judgedWindow(stage, points);
  const y = { label: 'Frequency offset (Hz)', minSpan: 1 };
  const lead = `Offset from ${formatExact(baseHz, 'Hz')}; 1 Hz is ${(1e9 / baseHz).toFixed(2)} ppb`;
  const dots = (shown: Point[]): Series => ({
    ...curveOf(timeline, shown, (_, place) => shown[place].s2 - baseHz),
    stroke: 'dots',
    label: gate,
  });
  const fit = fitSeries(stage, window, timeline, baseHz);
  const long = window.length > 0 && points.length > 2 * WINDOW_BURSTS;
  const whole: Figure = {
    title: 'Frequency against time',
    height: long ? 110 : 170,
    chart: { x: timeline.axis, y, series: [dots(points), ...(long ? [] : fit)] },
    ...captionOf(
      stage,
      ['nominalFrequency', 'frequency', 'shortTermStability', ...(long ? [] : RESULTS)],
      baseHz > 0 ? lead : '',
    ),
  };
  if (!long) return { overTime: [whole], closeUp: [] };
  const closeUp: Figure = {
    title: 'Frequency in the window with the worst slope',
    chart: { x: { label: timeline.axis.label }, y, series: [dots(window), ...fit] },
    height: 120,
    ...captionOf(stage, RESULTS),
  };
  return { overTime: [whole, slopeFigure(stage, points, timeline)], closeUp: [closeUp] };
}
