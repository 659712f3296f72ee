import { GET_PORT, PORTMAPPER, PROTOCOL_TCP } from '../../visa/protocols/portmap.js';
import { CORE } from '../../visa/protocols/vxi11.js';
import { listen, type Listener } from './listener.js';
import { answerCalls, on } from './rpc-server.js';

/** Tells clients where one VXI-11 server listens. Most of them ask only on port 111. */
export function servePortmapper(host: string, port: number, corePort: number): Promise<Listener> {
  const getPort = on(GET_PORT, ({ program, version, protocol }) => ({
    port: program === CORE.program && version === CORE.version && protocol === PROTOCOL_TCP ? corePort : 0,
  }));
  return listen(host, port, (channel) => answerCalls(channel, PORTMAPPER, [getPort]));
}
