import { drawChart } from './chart.js';
import { hint, html, row, svg, table } from './dom.js';

/** The usual least Cpk of a capable process. */
const CAPABLE = 1.33;
const SIZE = { width: 720, height: 320 };

export function count(number) {
  return number.toLocaleString('en');
}

function index(value) {
  if (value === null) return '–';
  return value > 99 ? '> 99' : value.toFixed(2);
}

export function paretoTable(bars) {
  if (bars.length === 0) return hint('No unit has failed its first test.');
  const total = bars.reduce((sum, bar) => sum + bar.count, 0);
  let sum = 0;
  const rows = bars.map((bar) => {
    const length = svg('rect', { width: `${(100 * bar.count) / bars[0].count}%`, height: '100%', rx: 2 });
    const cumulative = `${((100 * (sum += bar.count)) / total).toFixed(0)} %`;
    return row([bar.title, svg('svg', { 'aria-hidden': 'true' }, length), count(bar.count), cumulative]);
  });
  return table('pareto', ['Result', '', 'Units', 'Cumulative'], rows);
}

export function quantityTable(quantities, chosen, onChoose) {
  if (quantities.length === 0) return hint('No values yet.');
  const rows = quantities.map(({ id, title, shown, cpk, control: { drift } }) => {
    const flags = [
      drift && html('span', { class: 'badge flag' }, `${drift === 'up' ? '↗' : '↘'} Drift`),
      cpk !== null && cpk < CAPABLE && html('span', { class: 'badge flag' }, 'Low Cpk'),
    ];
    const name = html(
      'button',
      { type: 'button', class: 'link', 'aria-pressed': id === chosen, 'data-id': id },
      title,
    );
    return row([name, shown.mean, index(cpk), flags], { click: () => onChoose(id) });
  });
  return table('quantities pickable', ['Quantity', 'Mean', 'Cpk', ''], rows);
}

function boundsOf(limit) {
  return [limit?.min, limit?.max].filter(Number.isFinite);
}

function histogramChart({ limit, histogram: { from, width, counts } }, scaled, label) {
  const edges = scaled([from, from + width * counts.length]);
  return {
    title: 'Histogram',
    x: { label },
    y: { label: 'Units', range: [0, 1.08 * Math.max(...counts)], whole: true },
    series: [
      {
        stroke: 'bars',
        x: scaled(counts.map((_, bin) => from + bin * width)),
        y: counts,
        barWidth: scaled([width])[0],
      },
    ],
    marks: [
      { axis: 'x', at: edges, stroke: 'unseen' },
      { axis: 'x', at: scaled(boundsOf(limit)), stroke: 'limit', label: 'Limit' },
    ],
  };
}

function controlChart({ count, control: { center, limits, points, ids } }, scaled, label, onPick) {
  const numbered = points.map((point, place) => ({
    ...point,
    id: ids[place],
    number: count - points.length + place + 1,
  }));
  const series = (stroke, key, chosen, label) => ({
    stroke,
    label,
    x: chosen.map(({ number }) => number),
    y: scaled(chosen.map((point) => point[key])),
    onPick: (place) => onPick(chosen[place].id),
  });
  const flagged = (flag) => numbered.filter((point) => point.flag === flag);
  return {
    title: `Control chart of the last ${points.length} units`,
    x: { label: 'Unit, in the order of testing', whole: true, range: [count - points.length, count + 1] },
    y: { label },
    series: [
      series('fit', 'trend', numbered, 'Trend'),
      series('dots', 'value', flagged(null), 'Unit'),
      series('crosses', 'value', flagged('outlier'), 'Outlier'),
      series('diamonds', 'value', flagged('drift'), 'Drift'),
    ],
    marks: [
      {
        axis: 'y',
        at: scaled([center, ...boundsOf(limits)]),
        stroke: 'guide',
        label: 'Centre and control limits',
      },
    ],
  };
}

/** The figures and charts of one quantity. `onPick` gets the id of a test that is clicked. */
export function processView(quantity, onPick) {
  const { title, shown, cpk, ppk, deviation, control, histogram, otherLimits } = quantity;
  const { unit, size } = shown.scale;
  const scaled = (values) => values.map((value) => value / size);
  const label = unit || title;
  const figures = {
    Cpk: index(cpk),
    Ppk: index(ppk),
    Mean: shown.mean,
    'Standard deviation': deviation === null ? '–' : `${Number((deviation / size).toPrecision(2))} ${unit}`,
    Limit: shown.limit,
    Units: count(quantity.count),
  };
  return [
    html('h2', {}, title),
    html(
      'dl',
      {},
      Object.entries(figures).map(([term, value]) =>
        html('div', {}, html('dt', {}, term), html('dd', {}, value)),
      ),
    ),
    control.drift &&
      html(
        'p',
        { class: 'notice mild' },
        `The newest units drift ${control.drift} from the centre of this selection.`,
      ),
    drawChart(histogramChart(quantity, scaled, label), SIZE),
    drawChart(controlChart(quantity, scaled, label, onPick), SIZE),
    cpk === null && hint('Cpk and control limits need 20 units whose values differ.'),
    histogram.outside > 0 && hint(`Too far out for the histogram: ${count(histogram.outside)}.`),
    otherLimits > 0 && hint(`Left out, as they were held against another limit: ${count(otherLimits)}.`),
  ];
}
