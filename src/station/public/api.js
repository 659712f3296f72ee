import { byId, fill, html } from './dom.js';

/** Throws the station's own message, with the other keys of its answer. */
export async function ask(path, options) {
  // Built on the origin, since fetch refuses an address that inherits a user name from the page's.
  const response = await fetch(new URL(path, location.origin), options).catch((error) => {
    throw error.name === 'AbortError'
      ? error
      : new Error('The station does not answer. Check that it is running.');
  });
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.error), answer, { status: response.status });
  return answer;
}

export function queryOf(values) {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value));
}

/** Makes a loader of which only the newest call counts, whatever the order of the answers. */
export function newestOnly() {
  let newest;
  return async (path) => {
    const call = (newest = ask(path));
    const answer = await call;
    return call === newest ? answer : null;
  };
}

function showNotices(texts) {
  const notices = byId('notices');
  // A screen reader would read them out again at each change.
  if (notices.textContent !== texts.join(''))
    fill(
      notices,
      texts.map((text) => html('p', { class: 'notice' }, text)),
    );
}

function noticesOf({ alarm, database: { error, spooled } }) {
  const waiting = `${spooled} measured ${spooled === 1 ? 'unit waits' : 'units wait'} on this station's disk.`;
  return [
    alarm && `⚠ ${alarm}`,
    error && `Database away: no verdicts until it is back. ${waiting} ${error}`,
  ].filter(Boolean);
}

/** Keeps the page's head true. `onStatus` gets each status, null if none came, and when it was asked for. */
export async function watchStatus(intervalMs, onStatus = () => {}) {
  for (;;) {
    const askedMs = performance.now();
    const status = await ask('/api/status', { signal: AbortSignal.timeout(10_000) }).catch(() => null);
    showNotices(status ? noticesOf(status) : ['The station does not answer. Check that it is running.']);
    if (status) {
      byId('about').textContent = `${status.station} · ${status.model}`;
      byId('simulated').hidden = !status.simulated;
    }
    onStatus(status, askedMs);
    await new Promise((resolve) => setTimeout(resolve, intervalMs));
  }
}
