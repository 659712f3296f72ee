import { once } from 'node:events';
import { connect } from 'node:net';
import { codeOf, messageOf } from '../../../src/errors.js';
import { type Deadline, settlesWithin } from '../deadline.js';
import { LinkLostError } from '../errors.js';
import type { Endpoint } from '../resource-name.js';
import { type Channel, channelOver } from './channel.js';

/** How long the other end gets to finish the last commands and close in turn. */
const LINGER_MS = 300;
/** Keeps firewalls from forgetting a link that idles through a soak. */
const KEEP_ALIVE_MS = 30_000;

export async function connectTcp({ host, port }: Endpoint, deadline: Deadline): Promise<Channel> {
  const socket = connect({
    host,
    port,
    noDelay: true,
    keepAlive: true,
    keepAliveInitialDelay: KEEP_ALIVE_MS,
  });
  const channel = channelOver(socket, async () => {
    if (!socket.destroyed) await settlesWithin(once(socket.end(), 'close'), LINGER_MS);
    socket.destroy();
  });
  try {
    await deadline.race(once(socket, 'connect'), () => new Error(`no answer in ${deadline.timeoutMs} ms`));
  } catch (error) {
    socket.destroy();
    throw new LinkLostError(explain(error, { host, port }));
  }
  return channel;
}

function explain(error: unknown, { host, port }: Endpoint): string {
  switch (codeOf(error)) {
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return `the host name ${host} is not known. Check its spelling, or use the IP address that the instrument shows.`;
    case 'ECONNREFUSED':
      return `${host} refused the connection on port ${port}. Check the port, that this kind of remote control is switched on, and that no other program holds the instrument.`;
    default:
      return `cannot reach ${host} on port ${port} (${codeOf(error) ?? messageOf(error)}). Check that the instrument is on, its address, the cable and any firewall.`;
  }
}
