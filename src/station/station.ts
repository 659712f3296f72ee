import { messageOf } from '../errors.js';
import { requireToken } from './http/guard.js';
import { routesOf } from './http/routes.js';
import { type Server, serve } from './http/server.js';
import { Line } from './line.js';
import { type Defer, type LineOptions, prepare } from './preparation.js';
import { History } from './quality/history.js';
import { Keeper } from './storage/keeper.js';
import { locate } from './storage/location.js';
import { Spool } from './storage/spool.js';
import { Store } from './storage/store.js';
import { Tester } from './tester.js';

export interface StationOptions extends LineOptions {
  db?: string;
  spool?: string;
  host: string;
  port: number;
  token?: string;
}

/** Opens the bench and the database, and serves the pages and the API. `say` takes the station's log. */
export async function startStation(options: StationOptions, say: (line: string) => void): Promise<Server> {
  const closers: Parameters<Defer>[0][] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0)) await closer().catch((error: unknown) => say(messageOf(error)));
  };
  try {
    return { url: await assemble(options, (closer) => closers.unshift(closer), say), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(options: StationOptions, defer: Defer, say: (line: string) => void): Promise<string> {
  const token = requireToken(options.host, options.token);
  const location = locate(options.db ?? (options.demo ? 'station-demo.db' : 'station.db'));
  const { settings, order, fixture } = await prepare(options, defer, say);

  const bench = await fixture.open();
  const tester = new Tester(bench, fixture, settings);
  defer(() => tester.close());
  const { simulated } = bench.setup;

  const store = await Store.open(location, simulated);
  defer(() => store.close());
  const keeper = new Keeper(store, new Spool(options.spool ?? location.spool), say);
  defer(() => keeper.close());
  await keeper.watch();
  const history = new History(store);
  // Ahead of the first quality page, which reports a failure if there still is one.
  const reading = history.catchUp().catch(() => undefined);
  defer(() => reading);

  const line = new Line(order, tester, keeper, say);
  const { station, model } = settings;
  const about = { station, model: `${model.maker} ${model.model}`, simulated };
  const server = await serve(routesOf({ about, line, keeper, store, history }), { ...options, token }, say);
  defer(() => server.close());
  defer(() => line.close());
  say(
    `Station ${station} stores its ${simulated ? 'SIMULATED ' : ''}units in ${location.name}.\n${order.summary}`,
  );
  return server.url;
}
