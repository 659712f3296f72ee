import type { RunRecord } from '../../src/record/record.js';

import { isWithin } from '../../src/standards/judge.js';
import { extent, padded } from '../layout/axis.js';
import { drawFigures, type Figure } from '../layout/figures.js';
import { sectionOf, type Section } from '../layout/outline.js';
import { failedPeriods, periodResults, periodsOf } from '../periods.js';
import { failedBursts, resultOf, type Stage } from '../stage.js';
import { captionOf, limitMarks } from './captions.js';
import { stabilityFigures } from './stability-plots.js';
import { dotsOf, timelineOf, type Timeline } from './timeline.js';

const STRIP_HEIGHT = 88;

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
    y: { label: 'Chamber (°C)', range },
    series: [{ ...curve, stroke: 'line' as const }],
  };
  return [{ title: 'Chamber temperature', chart, height: 88 }];
}

function powerFigure(stage: Stage, timeline: Timeline): Figure[] {
  const series = dotsOf(timeline, ({ burst }) => burst.values.power, failedBursts(resultOf(stage, 'power')));
  if (series[0].x.length < 3) return [];
  const chart = {
    x: timeline.axis,
    y: { label: 'Power (dBm)', minSpan: 1 },
    series,
    marks: limitMarks(stage, 'power'),
  };
  return [
    { title: 'Power against time', height: STRIP_HEIGHT, chart, ...captionOf(stage, ['power', 'lifetime']) },
  ];
}

function periodFigure(record: RunRecord, stage: Stage, timeline: Timeline): Figure[] {
  const periods = periodsOf(stage);
  if (periods.size === 0) return [];
  const ids = periodResults(stage).map((result) => result.id);
  const scheduled = ids.some((id) => !id.startsWith('repetition'));
  // schedulePeriod has the limit of its worst period's phase, which need not be that of the others.
  const { range, limit } = resultOf(stage, 'schedulePeriod') ?? {};
  const onePhase = range && limit && isWithin(range.min, limit) && isWithin(range.max, limit);
  const marks = limitMarks(stage, ...ids.filter((id) => onePhase || id !== 'schedulePeriod'));
  const cancelled = stage.procedure?.events.find((event) => event.type === 'cancelled');
  if (cancelled)
    marks.push({
      axis: 'x',
      at: [timeline.toX(cancelled.timeS)],
      stroke: 'guide',
      label: 'Cancelled; the limits hold after it',
    });
  const lead =
    record.beacon?.sends3ld && !cancelled
      ? 'A burst that is added for the 3LD splits a period in two; their sum is judged'
      : undefined;
  return [
    {
      title: scheduled ? 'Burst schedule' : 'Repetition periods',
      height: scheduled ? 170 : 112,
      narrow: !scheduled,
      chart: {
        x: timeline.axis,
        y: { label: 'Period (s)' },
        series: dotsOf(timeline, ({ index }) => periods.get(index), failedPeriods(stage)),
        marks,
      },
      ...captionOf(stage, [...ids, 'repetitionMean', 'repetitionDeviation'], lead),
    },
  ];
}

function figuresOf(record: RunRecord, stage: Stage): Figure[] {
  const timeline = timelineOf(stage);
  if (timeline === null) return [];
  if (resultOf(stage, 'power') === undefined) return periodFigure(record, stage, timeline);
  const { overTime, closeUp } = stabilityFigures(record, stage, timeline);
  const figures = [...overTime, ...powerFigure(stage, timeline), ...periodFigure(record, stage, timeline)];
  return figures.length === 0 ? [] : [...chamberFigure(stage, timeline), ...figures, ...closeUp];
}

/** Of each stage that judges a series of bursts. */
export function overTimeSection(record: RunRecord, stages: Stage[]): Section | null {
  const parts = stages.flatMap((stage): Section[] => {
    const series =
      stages.length === 1 || periodResults(stage).length > 0 || resultOf(stage, 'meanSlope') !== undefined;
    const figures = series ? figuresOf(record, stage) : [];
    return figures.length === 0 ? [] : [{ title: stage.title, draw: (sheet) => drawFigures(sheet, figures) }];
  });
  return sectionOf('Behaviour over time', parts);
}
