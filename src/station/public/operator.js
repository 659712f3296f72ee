import { ask, newestOnly, queryOf, watchStatus } from './api.js';
import { byId, fill, html } from './dom.js';
import { badge, showBanner, showVerdict, unitDetails } from './unit-view.js';

const POLL_MS = 200;
const RECENT_UNITS = 12;

const [input, banner, details, cancel] = ['serial', 'banner', 'details', 'cancel'].map(byId);
const loadRecent = newestOnly();

/** The test that this page has asked for, until it is answered. */
let own = null;
let ownChangedMs = 0;
/** Counts what the banner has shown, so that a slow answer cannot replace a newer one. */
let showing = 0;
/** The banner follows a test that a factory system or another page has asked for. */
let following = false;
/** What the banner says, unless it shows a verdict. */
let look = null;
/** The station's newest unit when the list was made, and the newest verdict that the page knows of. */
let listedId;
let seenId;

function show(state, serial, advice) {
  const wanted = JSON.stringify([state, serial, advice]);
  if (wanted === look) return;
  showing++;
  look = wanted;
  showBanner(banner, state, serial, advice);
  fill(details);
}

function showUnit(unit) {
  showing++;
  look = null;
  showVerdict(banner, unit);
  fill(details, unitDetails(unit));
}

async function recall(id) {
  const before = showing;
  const unit = await ask(`/api/units/${id}`).catch(() => null);
  if (unit && showing === before && !own) showUnit(unit);
}

function showActivity({ serial, phase, burst, bursts, secondsLeft }) {
  const count = bursts > 1 ? `Burst ${burst} of ${bursts}. ` : '';
  if (phase === 'listening') show('press', serial, `${count}Listening for ${secondsLeft} s more.`);
  else show('busy', serial, phase === 'arming' ? 'Arming the instruments.' : 'Measuring and storing.');
}

async function showRecent(station) {
  const answer = await loadRecent(`/api/units?${queryOf({ station, limit: RECENT_UNITS })}`).catch(
    () => null,
  );
  if (!answer) return;
  const entry = (unit) =>
    html(
      'button',
      { type: 'button', click: () => recall(unit.id) },
      html('span', {}, unit.serial),
      badge(unit),
    );
  fill(
    byId('recent'),
    answer.units.map((unit) => html('li', {}, entry(unit))),
  );
}

function onStatus(status, askedMs) {
  // A status that was under way when this page's test began or ended tells of the past.
  if (askedMs < ownChangedMs) return;
  const { activity = null, storedId = listedId, answeredId = seenId } = status ?? {};
  if (storedId !== listedId) showRecent(status.station);
  if (activity) showActivity(activity);
  else if (!own) {
    if (following) show('ready');
    // A page that has just been opened shows no old verdict.
    if (answeredId && seenId !== undefined && answeredId !== seenId) recall(answeredId);
  }
  [listedId, seenId] = [storedId, answeredId];
  following = activity !== null && !own;
}

function setOwn(test) {
  own = test;
  ownChangedMs = performance.now();
  following = false;
  cancel.hidden = test === null;
}

async function test(serial) {
  if (own?.serial === serial) return;
  // The unit of the earlier scan has left the bench, so the next burst is not its own.
  own?.controller.abort();
  const mine = { serial, controller: new AbortController() };
  setOwn(mine);
  show('busy', serial, 'Arming the instruments.');
  const request = {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ serial }),
    signal: mine.controller.signal,
  };
  const { unit, error } = await ask('/api/units', request).then(
    (unit) => ({ unit }),
    (error) => ({ error }),
  );
  if (own !== mine) return;
  setOwn(null);
  seenId = unit?.id ?? seenId;
  if (unit) showUnit(unit);
  else if (error.name === 'AbortError') show('cancelled', serial, 'Scan the next unit.');
  else if (error.spooled)
    show(
      'held',
      serial,
      'It is measured, but the database is away. Set it aside: its verdict will come into the list.',
    );
  else show('refused', serial, error.message);
  input.focus();
}

byId('scan').addEventListener('submit', (event) => {
  event.preventDefault();
  const serial = input.value.trim();
  input.value = '';
  input.focus();
  if (serial) test(serial);
});
cancel.addEventListener('click', () => own?.controller.abort());

// A barcode reader types wherever the focus is.
document.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
  if (key === 'Escape') own?.controller.abort();
  if (key.length === 1 && key !== ' ' && !ctrlKey && !metaKey) input.focus();
});

show('ready');
watchStatus(POLL_MS, onStatus);
