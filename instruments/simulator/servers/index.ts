import { PORTMAPPER_PORT } from '../../visa/protocols/portmap.js';
import type { Device } from './device.js';
import { hislipConversation } from './hislip-server.js';
import { listen, type Listener } from './listener.js';
import { servePortmapper } from './portmapper.js';
import { socketConversation } from './socket-server.js';
import { vxi11Conversation } from './vxi11-server.js';

export type { Device } from './device.js';
export { servePortmapper } from './portmapper.js';

export type Transport = 'socket' | 'vxi11' | 'hislip';

export interface ServeOptions {
  transport: Transport;
  /** Loopback by default. */
  host?: string;
  /** Any free one by default. */
  port?: number;
  /** VXI-11 only: also run a portmapper on this port. A host address has room for one on 111. */
  portmapperPort?: number;
}

export interface Server extends Listener {
  resource: string;
}

const CONVERSATIONS = { socket: socketConversation, vxi11: vxi11Conversation, hislip: hislipConversation };

/** Puts a device on the network. */
export async function serve(device: Device, options: ServeOptions): Promise<Server> {
  const { transport, host = '127.0.0.1', portmapperPort } = options;
  const listener = await listen(host, options.port ?? 0, CONVERSATIONS[transport](device));
  let portmapper: Listener | null = null;
  if (transport === 'vxi11' && portmapperPort !== undefined) {
    portmapper = await servePortmapper(host, portmapperPort, listener.port).catch(async (error: unknown) => {
      await listener.close();
      throw error;
    });
  }
  return {
    ...listener,
    resource: resourceOf(options, host, listener.port),
    async close() {
      await Promise.all([listener.close(), portmapper?.close()]);
    },
  };
}

function resourceOf({ transport, portmapperPort }: ServeOptions, host: string, port: number): string {
  const name = host.includes(':') ? `[${host}]` : host;
  if (transport === 'socket') return `TCPIP::${name}::${port}::SOCKET`;
  if (transport === 'hislip') return `TCPIP::${name}::hislip0,${port}::INSTR`;
  return `TCPIP::${name}${portmapperPort === PORTMAPPER_PORT ? '' : `,${port}`}::inst0::INSTR`;
}
