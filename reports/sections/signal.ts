import type { RunRecord } from '../../src/record/record.js';
import { drawFigures, type Figure } from '../layout/figures.js';
import { sectionOf, type Section } from '../layout/outline.js';

import { resultOf, type Stage } from '../stage.js';
import { BURST_PLOTS, type BurstPlot } from './burst-plots.js';
import { captionOf } from './captions.js';

/** Of the burst that gave the plot's failing or foremost result, or else of the stage's first. */
function figureOf(plot: BurstPlot, record: RunRecord, stage: Stage): Figure[] {
  const { step, attempt } = stage.entries[0].burst;
  const stored = record.traces.filter(({ burst: index, traces }) => {
    const burst = record.bursts.at(index);
    return burst?.step === step && burst.attempt === attempt && (traces[plot.trace]?.x.length ?? 0) > 1;
  });
  const results = plot.results.flatMap((id) => resultOf(stage, id) ?? []);
  const wanted = [...results.filter((result) => result.verdict === 'fail'), ...results];
  const chosen = [
    ...wanted.flatMap((result) => stored.filter(({ burst }) => burst === result.burst)),
    ...stored,
  ].at(0);
  const curve = chosen?.traces[plot.trace];
  if (!chosen || !curve) return [];
  const chart = plot.chart(curve, { traces: chosen.traces, burst: record.bursts[chosen.burst], stage });
  const { narrow, height } = plot;
  return [
    {
      title: `${plot.title}, burst ${chosen.burst + 1}`,
      chart,
      narrow,
      height,
      ...captionOf(stage, plot.results, plot.lead),
    },
  ];
}

function burstFigures(record: RunRecord, stage: Stage): Figure[] {
  return BURST_PLOTS.flatMap((plot) => figureOf(plot, record, stage));
}

/** Of each stage that judges the shape of the signal. */
export function signalSection(record: RunRecord, stages: Stage[]): Section | null {
  const shapeIds = BURST_PLOTS.flatMap((plot) => plot.results).filter((id) => id !== 'burstDuration');
  const parts = stages.flatMap((stage): Section[] => {
    const figures = burstFigures(record, stage);
    const shown =
      stages.length === 1 ||
      stage.results.some((result) => shapeIds.includes(result.id)) ||
      figures.some((figure) => figure.failures?.length);
    return shown && figures.length > 0
      ? [{ title: stage.title, draw: (sheet) => drawFigures(sheet, figures) }]
      : [];
  });

  const key =
    'Each plot shows one burst. The values below it are the results over all bursts, with their limits.';
  return sectionOf('The signal', parts, key);
}
