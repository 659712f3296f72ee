import { setImmediate as nextTurn } from 'node:timers/promises';
import { z } from 'zod';
import { InputError } from '../../../src/errors.js';
import { MAX_COMMAND_BYTES } from '../servers/device.js';
import { type Listener, listen } from '../servers/listener.js';
import type { World } from '../world.js';
import { type Answer, type Request, requestSchema } from './protocol.js';

export interface Controls {
  world: World;
  /** The Unix time at which the world's clock read 0. */
  epochS: number;
  /** Whether time follows the wall clock while no client holds it. */
  realTime: boolean;
  nextUnit(request: Extract<Request, { call: 'next-unit' }>): void;
  injectFault(request: Extract<Request, { call: 'inject-fault' }>): void;
}

const LINE_FEED = 0x0a;
/** A client that is stopped in a debugger must not freeze the instruments for the others. */
const NOTICE_PATIENCE_MS = 2000;
const MAX_IDLE_S = 3600;
/** Unix times round to a quarter of a microsecond; a client must never find its deadline still ahead. */
const ROUNDING_S = 1e-6;

function parseRequest(line: string): Request {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    throw new InputError('The control port takes one JSON object a line, such as {"call":"read-chamber"}.');
  }
  const parsed = requestSchema.safeParse(json);
  if (!parsed.success)
    throw new InputError(`The simulator refuses this call: ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

class Client {
  private readonly awaited: (() => void)[] = [];

  constructor(readonly send: (answer: Answer) => void) {}

  notify(nowS: number): Promise<void> {
    this.send({ nowS, notice: true });
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, NOTICE_PATIENCE_MS).unref();
      this.awaited.push(() => resolve(clearTimeout(timer)));
    });
  }

  noted(count = 1): void {
    for (const resolve of this.awaited.splice(0, count)) resolve();
  }
}

export function serveControl(controls: Controls, host: string, port: number): Promise<Listener> {
  const { world, epochS } = controls;
  const clockHolders = new Set<Client>();
  const nowS = (): number => epochS + world.nowS;

  // A client reads its clock without asking. So that it is right after a blocking query, the query's reply waits for this.
  world.announceTime = async () =>
    void (await Promise.all([...clockHolders].map((holder) => holder.notify(nowS()))));

  function carryOut(
    request: Exclude<Request, { call: 'noted' }>,
    client: Client,
  ): Pick<Answer, 'celsius'> | void {
    world.catchUp();
    switch (request.call) {
      case 'take-clock':
        clockHolders.add(client);
        return world.followWallClock(false);
      case 'sleep':
        return world.advance(world.nowS + request.durationS + ROUNDING_S);
      case 'idle':
        return world.idle(Math.min(request.deadlineS - epochS + ROUNDING_S, world.nowS + MAX_IDLE_S));
      case 'perform':
        return world.perform(request.action);
      case 'read-chamber':
        return { celsius: world.climate.readC() };
      case 'next-unit':
        return controls.nextUnit(request);
      case 'inject-fault':
        return controls.injectFault(request);
    }
  }

  async function answer(line: string, client: Client): Promise<void> {
    try {
      const request = parseRequest(line);
      if (request.call === 'noted') return client.noted();
      // Commands that were written to an instrument just before, and that get no reply, come first.
      await nextTurn();
      await nextTurn();
      const beforeS = world.nowS;
      client.send({ ...carryOut(request, client), nowS: nowS() });
      if (world.nowS === beforeS) return;
      for (const holder of clockHolders) if (holder !== client) void holder.notify(nowS());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      client.send({ nowS: nowS(), error: error.message });
    }
  }

  return listen(host, port, async (channel) => {
    // A link that is lost shows in the next read.
    const client = new Client(
      (reply) => void channel.send(Buffer.from(`${JSON.stringify(reply)}\n`)).catch(() => {}),
    );
    try {
      for (;;) await answer((await channel.reader.readLine(LINE_FEED, MAX_COMMAND_BYTES)).toString(), client);
    } finally {
      client.noted(Infinity);
      if (clockHolders.delete(client) && clockHolders.size === 0) world.followWallClock(controls.realTime);
    }
  });
}
