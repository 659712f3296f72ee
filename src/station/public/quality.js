import { ask, newestOnly, queryOf, watchStatus } from './api.js';
import { byId, fill, hint, html, row, table } from './dom.js';
import { count, paretoTable, processView, quantityTable } from './process-view.js';
import { badge, localTime, showVerdict, unitDetails } from './unit-view.js';

const POLL_MS = 3000;
const PAGE_SIZE = 25;
const TYPING_MS = 200;

const [filters, search, more, problem] = ['filters', 'search', 'more', 'problem'].map(byId);
const [loadQuality, loadUnits] = [newestOnly(), newestOnly()];
let chosen = null;

/** Shows a failure on the page, where it cannot be taken for an empty result. */
function reporting(work) {
  return (...values) => {
    problem.hidden = true;
    return work(...values).catch(({ message }) =>
      Object.assign(problem, { textContent: message, hidden: false }),
    );
  };
}

/** The days are those of the browser's time zone. */
function filterOf() {
  const { lot, station, from, to } = Object.fromEntries(new FormData(filters));
  const instant = (day, time) => day && new Date(`${day}T${time}`).toISOString();
  return { lot, station, from: instant(from, '00:00'), to: instant(to, '24:00') };
}

function offer(select, names) {
  const { value } = select;
  select.replaceChildren(select.options[0], ...names.map((name) => new Option(name, name)));
  select.value = value;
}

function tiles({ tests, units, firstPasses, firstPassYield, incomplete, quantities }) {
  const drifting = quantities.filter(({ control }) => control.drift).map(({ title }) => title);
  // Rounded down, so that one failure in many never reads as 100 %.
  const percent =
    firstPassYield === null ? '–' : `${(Math.floor((1000 * firstPasses) / units) / 10).toFixed(1)} %`;
  const undecided = Object.values(incomplete).reduce((sum, each) => sum + each);
  return [
    ['First-pass yield', percent, `${count(firstPasses)} of ${count(units)} units`],
    ['Tests', count(tests), `Retests: ${count(tests - units - undecided)}`],
    [
      'Incomplete, not in the yield',
      count(undecided),
      `${count(incomplete['no-burst'])} no signal, ${count(incomplete['bench-fault'])} bench fault`,
    ],
    ['Drifting quantities', drifting.length, drifting.join(', ') || 'None'],
  ].map(([title, figure, note]) =>
    html('div', { class: 'card' }, html('h2', {}, title), html('strong', {}, figure), hint(note)),
  );
}

const openUnit = reporting(async (id) => {
  const unit = await ask(`/api/units/${id}`);
  const banner = html('section');
  showVerdict(banner, unit);
  fill(byId('unit-content'), banner, unitDetails(unit));
  byId('unit').showModal();
});

function showQuantities(quantities) {
  const quantity =
    quantities.find(({ id }) => id === chosen) ??
    quantities.find(({ control }) => control.drift) ??
    quantities[0];
  const choose = (id) => {
    chosen = id;
    showQuantities(quantities);
    document.querySelector('[aria-pressed="true"]').focus();
  };
  fill(byId('quantities'), quantityTable(quantities, quantity?.id, choose));
  fill(
    byId('process'),
    quantity ? processView(quantity, openUnit) : hint('No unit has passed or failed in this selection.'),
  );
}

const showQuality = reporting(async () => {
  const quality = await loadQuality(`/api/quality?${queryOf(filterOf())}`);
  if (!quality) return;
  offer(filters.elements.lot, quality.lots);
  offer(filters.elements.station, quality.stations);
  fill(byId('tiles'), tiles(quality));
  fill(byId('pareto'), paretoTable(quality.pareto));
  showQuantities(quality.quantities);
});

function unitRow(unit) {
  const { serial, hexId, attempt, lot, station, testedAt, failures } = unit;
  const name = html('button', { type: 'button', class: 'link' }, serial);
  const cells = [
    name,
    badge(unit),
    html('code', {}, hexId),
    attempt,
    lot,
    station,
    localTime(testedAt),
    failures.join(', '),
  ];
  return row(cells, { click: () => openUnit(unit.id) });
}

const showPage = reporting(async (path, earlier) => {
  const page = await loadUnits(path);
  if (!page) return;
  const units = [...earlier, ...page.units];
  const titles = ['Serial', 'Verdict', 'Hex ID', 'Attempt', 'Lot', 'Station', 'Tested', 'Failed'];
  fill(
    byId('units'),
    units.length > 0 ? table('pickable', titles, units.map(unitRow)) : hint('No test matches.'),
  );
  more.hidden = page.next === null;
  more.onclick = () => showPage(page.next, units);
});

function showUnits() {
  const wanted = { ...filterOf(), ...Object.fromEntries(new FormData(search)) };
  byId('export').href = `/api/units.csv?${queryOf(wanted)}`;
  showPage(`/api/units?${queryOf({ ...wanted, limit: PAGE_SIZE })}`, []);
}

function refresh() {
  showQuality();
  showUnits();
}

let typing;
search.addEventListener('input', () => {
  clearTimeout(typing);
  typing = setTimeout(showUnits, TYPING_MS);
});
filters.addEventListener('change', refresh);
for (const form of [filters, search]) {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    refresh();
  });
}

refresh();
watchStatus(POLL_MS);
