import type { RunRecord } from '../../src/record/record.js';
import type { Marks } from '../layout/chart.js';
import { extent, padded } from '../layout/axis.js';
import { drawFigures, type Figure } from '../layout/figures.js';
import { sectionOf, type Section } from '../layout/outline.js';
import { failedBursts, limitsOf, resultOf, type Stage } from '../stage.js';
import { captionOf } from './captions.js';
import { stabilityFigures } from './stability-plots.js';
import { crosses, curveOf, timelineOf, type Timed, type Timeline } from './timeline.js';

const STRIP_HEIGHT = 112;
/** The results that limit a single period. */
const PERIOD_ID = /^repetition(Min|Max)$|^(schedule|cancellation)\w*Period$/;

function limitMarks(at: number[]): Marks[] {
  return at.length > 0 ? [{ axis: 'y', at, stroke: 'limit', label: 'Limits' }] : [];
}

function chamberFigure({ procedure }: Stage, { axis, toX, bursts }: Timeline): Figure[] {
  const logged = procedure?.chamber ?? [];
  const readings =
    logged.length > 1
      ? logged
      : bursts.flatMap(({ timeS, burst }) =>
          burst.chamberC === null ? [] : [{ timeS, celsius: burst.chamberC }],
        );
  const [from, to] = axis.range ?? [-Infinity, Infinity];
  const shown = extent(
    readings.filter(({ timeS }) => toX(timeS) >= from && toX(timeS) <= to).map(({ celsius }) => celsius),
  );
  if (shown === null || readings.length < 2) return [];
  const range = padded([shown[0] - 2, shown[1] + 2], 0.03);
  const curve = { x: readings.map(({ timeS }) => toX(timeS)), y: readings.map(({ celsius }) => celsius) };
  const chart = {
    x: axis,
    y: { label: 'Temperature (°C)', range },
    series: [{ ...curve, stroke: 'line' as const }],
  };
  return [{ title: 'Chamber temperature', chart, height: 96 }];
}

function powerFigure(stage: Stage, timeline: Timeline): Figure[] {
  const powerOf = ({ burst }: Timed): number | undefined => burst.values.power;
  const power = curveOf(timeline, timeline.bursts, powerOf);
  if (power.x.length < 3) return [];
  const failed = failedBursts(resultOf(stage, 'power'));
  const failing = curveOf(
    timeline,
    timeline.bursts.filter(({ index }) => failed.has(index)),
    powerOf,
  );
  return [
    {
      title: 'Power against time',
      height: STRIP_HEIGHT,
      chart: {
        x: timeline.axis,
        y: { label: 'Power (dBm)' },
        series: [{ ...power, stroke: 'dots' }, ...crosses(failing)],
        marks: limitMarks(limitsOf(stage, 'power')),
      },
      ...captionOf(stage, ['power', 'lifetime']),
    },
  ];
}

function periodFigure(stage: Stage, timeline: Timeline): Figure[] {
  const { bursts } = timeline;
  const ids = stage.results.map((result) => result.id).filter((id) => PERIOD_ID.test(id));
  if (!ids.some((id) => resultOf(stage, id)?.value !== null)) return [];
  // Across a time in which the bench did not listen, the distance of two bursts is no period.
  const periods = curveOf(timeline, bursts, ({ index, timeS, burst }, place) => {
    const before = place > 0 ? bursts[place - 1] : null;
    if (before === null || (burst.watchedSinceS ?? -Infinity) > before.timeS) return undefined;
    const skipped = stage.entries.length > bursts.length && index - before.index > 1;
    return skipped ? undefined : timeS - before.timeS;
  });
  if (periods.x.length === 0) return [];
  const scheduled = ids.some((id) => !id.startsWith('repetition'));
  return [
    {
      title: scheduled ? 'Burst schedule' : 'Repetition periods',
      height: scheduled ? 150 : STRIP_HEIGHT,
      chart: {
        x: timeline.axis,
        y: { label: 'Period (s)' },
        series: [{ ...periods, stroke: 'dots' }],
        marks: limitMarks(limitsOf(stage, ...ids)),
      },
      ...captionOf(stage, [...ids, 'repetitionMean', 'repetitionDeviation']),
    },
  ];
}

function figuresOf(record: RunRecord, stage: Stage): Figure[] {
  const timeline = timelineOf(stage);
  if (timeline === null) return [];
  const { overTime, closeUp } = stabilityFigures(record, stage, timeline);
  const figures = [...overTime, ...powerFigure(stage, timeline), ...periodFigure(stage, timeline)];
  return figures.length === 0 ? [] : [...chamberFigure(stage, timeline), ...figures, ...closeUp];
}

/** Of each stage that judges a series of bursts. */
export function overTimeSection(record: RunRecord, stages: Stage[]): Section | null {
  const parts = stages.flatMap((stage): Section[] => {
    const series =
      stages.length === 1 ||
      stage.results.some(({ id }) => PERIOD_ID.test(id) || ['meanSlope', 'power'].includes(id));
    const figures = series ? figuresOf(record, stage) : [];
    return figures.length === 0 ? [] : [{ title: stage.title, draw: (sheet) => drawFigures(sheet, figures) }];
  });
  return sectionOf('Behaviour over time', parts);
}
