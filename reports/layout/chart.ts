import type { Curve } from '../../src/measure/measurement.js';
import { extent, padded, ticksOf, type Range, type Ticks } from './axis.js';
import type { Sheet } from './sheet.js';
import { printable, widthOf } from './text.js';
import { COLORS, STYLES, type Box } from './theme.js';
import { thin } from './thin.js';

/** Each kind differs in more than colour, so that a chart survives a black and white printer. */
export type Stroke = 'line' | 'dots' | 'crosses' | 'fit' | 'limit' | 'guide';

export interface Series extends Curve {
  stroke: Stroke;
  /** For the legend. */
  label?: string;
  color?: string;
}

/** Lines across the whole chart, at these values of an axis. */
export interface Marks {
  axis: 'x' | 'y';
  at: number[];
  stroke: 'limit' | 'guide';
  label?: string;
}

export interface Axis {
  /** With its unit. */
  label: string;
  /** Default: all that the chart holds. */
  range?: Range;
  /** Keeps mere noise from filling the chart. */
  minSpan?: number;
  step?: number;
}

export interface Chart {
  x: Axis;
  y: Axis;
  series: Series[];
  marks?: Marks[];
  square?: boolean;
}

const STROKES: Record<Stroke, { color: string; width: number; dash?: [number, number] }> = {
  line: { color: COLORS.trace, width: 0.7 },
  dots: { color: COLORS.trace, width: 0 },
  crosses: { color: COLORS.fail, width: 0.9 },
  fit: { color: COLORS.ink, width: 0.7 },
  limit: { color: COLORS.fail, width: 0.8, dash: [4, 2] },
  guide: { color: COLORS.muted, width: 0.5, dash: [1, 1.6] },
};
export const MAX_POINTS = 4000;
const CROWD = 200;
const INSET = { left: 36, right: 6, top: 12, bottom: 23 };

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

/** A filled disc of four Bézier arcs; among many, a small square will do. */
function dot(at: (dx: number, dy: number) => string, crowded: boolean): string {
  if (crowded) return `${at(-0.6, -0.6)} 1.2 1.2 re`;
  const [r, k] = [1.5, 0.83];
  return (
    `${at(r, 0)} m ${at(r, k)} ${at(k, r)} ${at(0, r)} c ${at(-k, r)} ${at(-r, k)} ${at(-r, 0)} c ` +
    `${at(-r, -k)} ${at(-k, -r)} ${at(0, -r)} c ${at(k, -r)} ${at(r, -k)} ${at(r, 0)} c`
  );
}

/** The series' points are on the page already. A point that is not finite leaves a gap. */
function trace({ pdf }: Sheet, { x, y, stroke, color = STROKES[stroke].color }: Series): void {
  const { width, dash } = STROKES[stroke];
  const finite = (index: number): boolean => Number.isFinite(x[index] + y[index]);
  const path = [...x.keys()].filter(finite).map((index) => {
    const at = (dx: number, dy: number): string => `${rounded(x[index] + dx)} ${rounded(y[index] + dy)}`;
    if (stroke === 'dots') return dot(at, x.length > CROWD);
    if (stroke === 'crosses') return `${at(-2, -2)} m ${at(2, 2)} l ${at(-2, 2)} m ${at(2, -2)} l`;
    return `${at(0, 0)} ${finite(index - 1) ? 'l' : 'm'}`;
  });
  if (path.length === 0) return;
  pdf.save().lineJoin('round').lineWidth(width).strokeColor(color).fillColor(color);
  if (dash) pdf.dash(dash[0], { space: dash[1] });
  // One write for the whole path: PDFKit's lineTo costs a buffer a point.
  pdf.addContent(`${path.join('\n')} ${stroke === 'dots' ? 'f' : 'S'}`).restore();
}

function ticksFor(chart: Chart, name: 'x' | 'y', count: number): Ticks {
  const marks = (chart.marks ?? []).filter((mark) => mark.axis === name).map((mark) => mark.at);
  const [low, high] = extent(...chart.series.map((series) => series[name]), ...marks) ?? [0, 1];
  const lacking = Math.max(0, (chart[name].minSpan ?? 0) - (high - low)) / 2;
  const all: Range = [low - lacking, high + lacking];
  const range = chart[name].range ? padded(chart[name].range, 0) : padded(all, name === 'x' ? 0.02 : 0.08);
  return ticksOf(range, count, chart[name].step);
}

function drawLegend(sheet: Sheet, chart: Chart, area: Box): void {
  let x = area.x;
  const y = area.y - 10.5;
  for (const entry of [...chart.series, ...(chart.marks ?? [])]) {
    if (entry.label === undefined) continue;
    const label = printable(entry.label, 'regular');
    const point = entry.stroke === 'dots' || entry.stroke === 'crosses';
    const length = point ? 5 : 11;
    const width = length + 3 + widthOf(label, STYLES.tick);
    if (x + width > area.x + area.width + INSET.right) return;
    const sample = point ? [x + length / 2] : [x, x + length];
    trace(sheet, { ...entry, x: sample, y: sample.map(() => y + 4.2) });
    sheet.line(label, STYLES.tick, x + length + 3, y);
    x += width + 8;
  }
}

function drawAxisTitles(sheet: Sheet, chart: Chart, area: Box, left: number): void {
  const style = { ...STYLES.note, color: COLORS.ink };
  sheet.line(chart.x.label, style, area.x + area.width / 2, area.y + area.height + 12, 'center');
  const origin: [number, number] = [area.x - left, area.y + area.height / 2];
  sheet.pdf.save().rotate(-90, { origin });
  sheet.line(chart.y.label, style, ...origin, 'center');
  sheet.pdf.restore();
}

/** As vectors, with its axes and legend inside the box. */
export function drawChart(sheet: Sheet, chart: Chart, box: Box): void {
  const { pdf } = sheet;
  const height = box.height - INSET.top - INSET.bottom;
  const yTicks = ticksFor(chart, 'y', height / 11);
  const left = Math.max(INSET.left, ...yTicks.labels.map((label) => widthOf(label, STYLES.tick) + 14));
  const room = box.width - left - INSET.right;
  const width = chart.square ? Math.min(room, height) : room;
  const area = { x: box.x + left + (room - width) / 2, y: box.y + INSET.top, width, height };
  const xTicks = ticksFor(chart, 'x', chart.square ? height / 20 : width / 27);

  // Far outside the frame a viewer's arithmetic overflows, so points are held near it.
  const share = (value: number, [low, high]: Range): number =>
    Number.isFinite(value) ? Math.max(-20, Math.min(20, (value - low) / (high - low))) : NaN;
  const toX = (value: number): number => area.x + width * share(value, xTicks.range);
  const toY = (value: number): number => area.y + height * (1 - share(value, yTicks.range));
  const across = (axis: 'x' | 'y', value: number): Curve =>
    axis === 'x'
      ? { x: [toX(value), toX(value)], y: [area.y, area.y + height] }
      : { x: [area.x, area.x + width], y: [toY(value), toY(value)] };

  for (const { x, y } of [
    ...xTicks.values.map((at) => across('x', at)),
    ...yTicks.values.map((at) => across('y', at)),
  ]) {
    pdf.moveTo(x[0], y[0]).lineTo(x[1], y[1]);
  }
  pdf.lineWidth(0.35).stroke(COLORS.grid);
  xTicks.values.forEach((at, index) =>
    sheet.line(xTicks.labels[index], STYLES.tick, toX(at), area.y + height + 2, 'center'),
  );
  yTicks.values.forEach((at, index) =>
    sheet.line(yTicks.labels[index], STYLES.tick, area.x - 3, toY(at) - 4.2, 'right'),
  );

  pdf.save().rect(area.x, area.y, width, height).clip();
  for (const series of chart.series) {
    const { x, y } = thin(series, MAX_POINTS);
    trace(sheet, { ...series, x: x.map(toX), y: y.map(toY) });
  }
  for (const { axis, at, stroke } of chart.marks ?? []) {
    for (const value of at) trace(sheet, { ...across(axis, value), stroke });
  }
  pdf.restore();
  pdf.rect(area.x, area.y, width, height).lineWidth(0.5).stroke(COLORS.muted);
  drawAxisTitles(sheet, chart, area, left);
  drawLegend(sheet, chart, area);
}
