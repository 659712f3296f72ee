import type { Chart } from '../../reports/layout/chart.js';
import { thin } from '../../reports/layout/thin.js';
import { BURST_PLOTS } from '../../reports/sections/burst-plots.js';
import type { BurstTraces } from '../measure/measurement.js';
import type { RunRecord } from '../record/record.js';

const MAX_POINTS = 600;

export interface Plot extends Chart {
  title: string;
}

function rounded(values: number[]): number[] {
  return values.map((value) => Number(value.toPrecision(5)));
}

/** The report's plots that bear on a failed result, small enough to be stored with each such unit. */
export function failurePlots(record: RunRecord, tracesOf: (burst: number) => BurstTraces): Plot[] {
  const { results, bursts } = record;
  const stage = { title: '', procedure: null, entries: [], results };
  return BURST_PLOTS.flatMap((plot) => {
    const failed = results.find(({ id, verdict }) => verdict === 'fail' && plot.results.includes(id));
    if (!failed || failed.burst === null) return [];
    const traces = tracesOf(failed.burst);
    const curve = traces[plot.trace];
    if (!curve) return [];
    const chart = plot.chart(curve, { traces, burst: bursts[failed.burst], stage });
    const series = chart.series.map((each) => {
      const { x, y } = thin(each, MAX_POINTS);
      return { ...each, x: rounded(x), y: rounded(y) };
    });
    return [{ title: plot.title, ...chart, series }];
  });
}
