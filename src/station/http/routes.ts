import { readFileSync, readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { writeCertificate } from '../../../reports/index.js';
import type { Line } from '../line.js';

import { unitsCsv } from '../quality/export.js';
import type { History } from '../quality/history.js';
import { summarise } from '../quality/summary.js';
import { Refusal } from '../refusal.js';
import type { Keeper } from '../storage/keeper.js';
import type { Store, StoredUnit } from '../storage/store.js';
import { detailsOf } from '../unit.js';
import { readFilter, readSearch, readSerial } from './request.js';
import { type Call, type Reply, type Route, json } from './server.js';

const PUBLIC = new URL('../public/', import.meta.url);
const PAGES: Record<string, string> = { 'operator.html': '', 'quality.html': 'quality' };
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface Parts {
  about: { station: string; model: string; simulated: boolean };
  line: Line;
  keeper: Keeper;
  store: Store;
  history: History;
}

/** The files are listed once, so no path from a request ever reaches the disk. */
function pageRoutes(): Route[] {
  return readdirSync(PUBLIC).map((file) => {
    const reply = { type: TYPES[extname(file)], body: readFileSync(new URL(file, PUBLIC)) };
    return { method: 'GET', path: `/${PAGES[file] ?? file}`, answer: () => reply };
  });
}

export function routesOf({ about, line, keeper, store, history }: Parts): Route[] {
  async function stored({ id }: Call): Promise<StoredUnit> {
    const found = await store.get(id);
    if (!found) throw new Refusal(404, `There is no unit with the id ${id}.`);
    return found;
  }

  function status(): Reply {
    const { activity, pending, alarm, answeredId } = line;
    const database = { error: keeper.trouble, spooled: keeper.spooled };
    return json({ ...about, activity, pending, alarm, answeredId, storedId: keeper.lastId, database });
  }

  async function list({ query }: Call): Promise<Reply> {
    const search = readSearch(query);
    const found = await store.list({ ...search, limit: search.limit + 1 });
    const units = found.slice(0, search.limit);
    query.set(search.after === undefined ? 'before' : 'after', String(units.at(-1)?.id));
    return json({ units, next: found.length > units.length ? `/api/units?${query.toString()}` : null });
  }

  async function test({ request, abandoned }: Call): Promise<Reply> {
    return json(await line.test(await readSerial(request), abandoned));
  }

  async function details(call: Call): Promise<Reply> {
    const found = await stored(call);
    return json(detailsOf(found.unit, found));
  }

  async function certificate(call: Call): Promise<Reply> {
    const { unit, record } = await stored(call);
    const name = `${unit.serial.replace(/[^A-Za-z0-9-]+/g, '_')}-test-${unit.id}.pdf`;
    return {
      type: 'application/pdf',
      body: await writeCertificate(record, unit),
      disposition: `inline; filename="${name}"`,
    };
  }

  async function csv({ query }: Call): Promise<Reply> {
    const search = readSearch(query);
    await history.catchUp();

    const body = unitsCsv(store, search, [...history.columns.keys()]);
    return { type: 'text/csv; charset=utf-8', body, disposition: 'attachment; filename="units.csv"' };
  }

  async function quality({ query }: Call): Promise<Reply> {
    const filter = readFilter(query);
    await history.catchUp();
    return json(summarise(history, filter));
  }

  return [
    ...pageRoutes(),
    { method: 'GET', path: '/api/status', answer: status },
    { method: 'POST', path: '/api/units', answer: test },
    { method: 'GET', path: '/api/units', answer: list },
    { method: 'GET', path: '/api/units.csv', answer: csv },
    { method: 'GET', path: '/api/units/:id', answer: details },
    {
      method: 'GET',
      path: '/api/units/:id/record',
      answer: async (call) => json((await stored(call)).record),
    },
    { method: 'GET', path: '/api/units/:id/certificate.pdf', answer: certificate },
    { method: 'GET', path: '/api/quality', answer: quality },
  ];
}
