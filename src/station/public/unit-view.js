import { drawChart } from './chart.js';
import { fill, html, row, svg, table } from './dom.js';

/** Each state has its own word and shape, so that colour is never the only sign. */
const STATES = {
  ready: { word: 'Scan a unit', icon: 'M4 5v14M8 5v14M13 5v14M16 5v14M20 5v14' },
  busy: { word: 'Wait', icon: 'M6 3h12M6 21h12M7 3c0 9 10 9 10 18M17 3c0 9-10 9-10 18' },
  press: { word: 'Press self-test', icon: 'M12 2v11M7 9l5 5 5-5M4 22v-4h16v4' },
  pass: { word: 'Pass', sign: '✓', icon: 'M3 13l6 6L21 5' },
  fail: { word: 'Fail', sign: '✕', icon: 'M4 4l16 16M20 4L4 20' },
  'no-burst': { word: 'No signal', sign: '∅', icon: 'M12 3a9 9 0 1 0 .01 0M12 7v5l4 2' },
  'bench-fault': { word: 'Bench fault', sign: '⚠', icon: 'M12 2L1.5 21h21zM12 9.5v4M12 17.2v.1' },
  'not-measured': { word: 'Incomplete', sign: '?', icon: 'M7 8a5 5 0 1 1 8 4c-2 1.5-3 2-3 4M12 21v.1' },
  cancelled: { word: 'Cancelled', sign: '–', icon: 'M4 12h16' },
  held: { word: 'No verdict yet', icon: 'M8 4v16M16 4v16' },
  refused: { word: 'Not tested', icon: 'M12 3a9 9 0 1 0 .01 0M6 6l12 12' },
};

export function stateOf({ verdict, cause }) {
  return cause ?? verdict;
}

export function showBanner(banner, state, serial = null, advice = null) {
  const { word, icon } = STATES[state];
  banner.className = `banner ${state}`;
  fill(
    banner,
    svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, svg('path', { d: icon })),
    html(
      'div',
      {},
      html('h1', {}, word),
      serial && html('p', { class: 'serial' }, serial),
      advice && html('p', {}, advice),
    ),
  );
}

export function showVerdict(banner, unit) {
  const failed = unit.results.filter(({ verdict }) => verdict === 'fail').map(({ title }) => title);
  const advice = {
    fail: failed.join(' · '),
    'bench-fault': `The unit has not failed. ${unit.reason} Then scan it again.`,
  };
  showBanner(banner, stateOf(unit), unit.serial, advice[stateOf(unit)] ?? unit.reason);
}

export function badge(unit) {
  const { sign, word } = STATES[stateOf(unit)];
  return html('span', { class: `badge ${stateOf(unit)}` }, `${sign} ${word}`);
}

export function localTime(isoTime) {
  // This locale writes dates as ISO 8601 does.
  return new Date(isoTime).toLocaleString('sv');
}

function facts(unit) {
  const code = (text) => text && html('code', {}, text);
  const entries = [
    [unit.hexId?.length > 15 ? '23 Hex ID' : '15 Hex ID', code(unit.hexId)],
    ['Checksum', code(unit.checksum)],
    ['Attempt', unit.attempt],
    ['Lot', unit.lot],
    ['Tested', localTime(unit.testedAt)],
  ].filter(([, value]) => value);
  const link = { class: 'button plain', href: `/api/units/${unit.id}/certificate.pdf`, target: '_blank' };
  return html(
    'section',
    { class: 'card facts' },
    html(
      'dl',
      {},
      entries.map(([term, value]) => html('div', {}, html('dt', {}, term), html('dd', {}, value))),
    ),
    html('a', link, unit.verdict === 'pass' ? 'Certificate (PDF)' : 'Test record (PDF)'),
  );
}

function resultTable(className, results) {
  const last = ({ verdict, reason }) => (verdict === 'pass' ? '✓ pass' : (reason ?? verdict));
  return table(
    className,
    ['Result', 'Found', 'Required', 'Finding'],
    results.map((result) =>
      row([result.title, result.observed, result.required, last(result)], { 'data-verdict': result.verdict }),
    ),
  );
}

/** What goes under the verdict. */
export function unitDetails(unit) {
  const failed = unit.results.filter(({ verdict }) => verdict === 'fail');
  const plots = unit.plots.map((plot) =>
    drawChart(plot, unit.plots.length > 1 ? {} : { width: 960, height: 230 }),
  );
  return [
    failed.length > 0 &&
      html(
        'section',
        { class: 'card' },
        resultTable('failures', failed),
        html('div', { class: 'plots' }, plots),
      ),
    facts(unit),
    unit.warnings.map((text) => html('p', { class: 'card' }, `Warning: ${text}`)),
    Object.keys(unit.values).length > 0 &&
      html(
        'details',
        { class: 'card' },
        html('summary', {}, `All ${unit.results.length} results`),
        resultTable('results', unit.results),
      ),
  ];
}
