import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Columns, csvHeader, csvRows } from '../../../reports/csv.js';
import type { Search, Store } from '../storage/store.js';
import type { Unit } from '../unit.js';

const BATCH = 500;
const FACTS = [
  'id',
  'serial',
  'verdict',
  'hexId',
  'checksum',
  'attempt',
  'firstVerdict',
  'lot',
  'station',
  'testedAt',
  'simulated',
  'cause',
  'reason',
] as const;

/** Every test that the search finds, oldest first, a piece at a time. */
export async function* unitsCsv(store: Store, search: Search, quantities: string[]): AsyncGenerator<string> {
  const columns: Columns<Unit> = {};
  for (const key of FACTS) columns[key] = (unit) => unit[key];
  columns.failures = (unit) => unit.failures.join(' ');
  for (const id of quantities) columns[id] ??= (unit) => unit.values[id];
  yield csvHeader(columns);
  for (let after = search.after ?? 0; ;) {
    const units = await store.list({ ...search, after, limit: BATCH });
    if (units.length === 0) return;
    yield csvRows(units, columns);
    after = units[units.length - 1].id;
    // SQLite answers at once, so without this a long export would keep the bench waiting.
    await nextTurn();
  }
}
