import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { BenchError, codeOf, messageOf } from '../../../src/errors.js';
import { VisaError } from '../../visa/errors.js';
import { type Channel, channelOver } from '../../visa/links/channel.js';

export interface Listener {
  port: number;
  /** Cuts every connection, as a pulled cable or a restart would. New ones are still accepted. */
  dropConnections(): void;
  close(): Promise<void>;
}

/** Talks to one client. The connection is closed when it returns or throws. */
export type Conversation = (channel: Channel, localPort: number) => Promise<void>;

export async function listen(host: string, port: number, converse: Conversation): Promise<Listener> {
  const sockets = new Set<Socket>();
  // Half open, so that a client that sends its commands and shuts its side still gets the replies.
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    const channel = channelOver(socket, () => Promise.resolve(socket.destroySoon()));
    void converse(channel, socket.localPort ?? port)
      .catch(warnOfDefect)
      .finally(() => socket.destroySoon());
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw cannotListen(host, port, error);
  }
  const dropConnections = (): void => sockets.forEach((socket) => socket.destroy());
  return {
    port: (server.address() as AddressInfo).port,
    dropConnections,
    close() {
      dropConnections();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/** A client that leaves or talks nonsense is routine; anything else is a defect of the device. */
export function warnOfDefect(error: unknown): void {
  if (!(error instanceof VisaError))
    process.emitWarning(`A simulated instrument failed: ${messageOf(error)}`);
}

function cannotListen(host: string, port: number, error: unknown): BenchError {
  const mends: Record<string, string> = {
    EADDRINUSE: 'Another program uses the port: stop it, or choose another port.',
    EACCES: 'Ports below 1024 need administrator rights.',
  };
  const cause = codeOf(error) ?? messageOf(error);
  const mend = mends[cause] ?? 'Give an address of this computer.';
  return new BenchError(`Cannot listen on ${host} port ${port} (${cause}). ${mend}`);
}
