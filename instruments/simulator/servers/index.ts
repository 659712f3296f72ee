import type { Device } from './device.js';
import { listen } from './listener.js';
import { socketConversation } from './socket-server.js';

export type { Device } from './device.js';
export type Transport = 'socket' | 'vxi11' | 'hislip';

export interface ServeOptions {
  transport: Transport;
  host?: string;
  port?: number;
}

export interface Server {
  resource: string;
  dropConnections(): void;
  close(): Promise<void>;
}

export async function serve(device: Device, { host = '127.0.0.1', port = 0 }: ServeOptions): Promise<Server> {
  const listener = await listen(host, port, socketConversation(device));
  return { ...listener, resource: `TCPIP::${host}::${listener.port}::SOCKET` };
}
