import { html, svg } from './dom.js';

const MARGIN = { left: 72, right: 18, top: 12, bottom: 44 };

function rangeOf({ range }, values) {
  if (range) return range;
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = 0.05 * (high - low || Math.abs(high) || 1);
  return [low - room, high + room];
}

/** Round values, 1, 2 or 5 times a power of ten apart. */
function ticksOf([low, high], most, whole) {
  const rough = Math.max((high - low) / most, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
    const at = (first + index) * step;
    return { at, text: at.toFixed(decimals).replace('-', '−') };
  });
}

function drawSeries({ x, y, stroke, barWidth, onPick, color }, toX, toY) {
  const points = x.flatMap((at, index) =>
    Number.isFinite(y[index]) ? [[toX(at), toY(y[index]), index]] : [],
  );
  const path = (d, attributes) =>
    svg('path', { class: color ? `${stroke} second` : stroke, d, ...attributes });
  const picked = (index) => (onPick ? { click: () => onPick(index), cursor: 'pointer' } : {});
  if (stroke === 'bars') {
    const width = Math.max(2, toX(barWidth) - toX(0));
    return path(points.map(([left, top]) => `M${left},${toY(0)}V${top}h${width}V${toY(0)}z`).join(''));
  }
  const shape = {
    dots: 'm-2.5,0a2.5,2.5 0 1 0 5,0a2.5,2.5 0 1 0-5,0',
    crosses: 'm-5,-5l10,10m0,-10l-10,10',
    diamonds: 'm0,-5l5,5l-5,5l-5,-5z',
  }[stroke];
  if (shape) return points.map(([left, top, index]) => path(`M${left},${top}${shape}`, picked(index)));
  return path(`M${points.map(([left, top]) => `${left},${top}`).join('L')}`);
}

/** Draws a chart as the reports describe one: two axes, series, and marks across it. */
export function drawChart({ title, x, y, series, marks = [], square }, { width = 620, height = 260 } = {}) {
  const valuesOn = (axis) =>
    [series.map((each) => each[axis]), marks.filter((mark) => mark.axis === axis).map(({ at }) => at)]
      .flat(2)
      .filter(Number.isFinite);
  const [xRange, yRange] = [rangeOf(x, valuesOn('x')), rangeOf(y, valuesOn('y'))];
  const down = height - MARGIN.top - MARGIN.bottom;
  const room = width - MARGIN.left - MARGIN.right;
  const across = square ? down : room;
  const toX = (value) => (across * (value - xRange[0])) / (xRange[1] - xRange[0]);
  const toY = (value) => (down * (yRange[1] - value)) / (yRange[1] - yRange[0]);
  const rule = (axis, at, className) =>
    svg('path', { class: className, d: axis === 'x' ? `M${toX(at)},0v${down}` : `M0,${toY(at)}h${across}` });
  const [xTicks, yTicks] = [ticksOf(xRange, 7, x.whole), ticksOf(yRange, 6, y.whole)];

  const picture = svg(
    'svg',
    {
      viewBox: `${(across - room) / 2 - MARGIN.left} ${-MARGIN.top} ${width} ${height}`,
      role: 'img',
      'aria-label': title,
    },
    xTicks.map(({ at, text }) => [rule('x', at, 'grid'), svg('text', { x: toX(at), y: down + 16 }, text)]),
    yTicks.map(({ at, text }) => [
      rule('y', at, 'grid'),
      svg('text', { class: 'end', x: -6, y: toY(at) + 4 }, text),
    ]),
    svg('text', { x: across / 2, y: down + 36 }, x.label),
    svg('text', { transform: `translate(${12 - MARGIN.left},${down / 2}) rotate(-90)` }, y.label),
    // An inner svg clips what lies outside the axes.
    svg(
      'svg',
      { width: across, height: down },
      series.filter((each) => each.x.length > 0).map((each) => drawSeries(each, toX, toY)),
      marks.map(({ axis, at, stroke }) => at.map((value) => rule(axis, value, stroke))),
    ),
    svg('rect', { class: 'frame', width: across, height: down }),
  );
  const keys = [...series, ...marks].filter((each) => each.label && (each.x ?? each.at).length > 0);
  const legend = keys.map(({ label, stroke, color }) => {
    const isLine = ['line', 'fit', 'limit', 'guide'].includes(stroke);
    const sample = { stroke, color, x: isLine ? [0, 20] : [10], y: [6, 6] };
    return html('span', {}, svg('svg', { viewBox: '0 0 20 12' }, drawSeries(sample, Number, Number)), label);
  });
  return html('figure', {}, html('figcaption', {}, title), picture, html('div', { class: 'legend' }, legend));
}
