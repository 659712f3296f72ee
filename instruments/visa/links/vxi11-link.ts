import { type Deadline, settlesWithin } from '../deadline.js';
import { LinkLostError, ProtocolError } from '../errors.js';
import { GET_PORT, PORTMAPPER, PORTMAPPER_PORT, PROTOCOL_TCP } from '../protocols/portmap.js';
import * as vxi11 from '../protocols/vxi11.js';
import type { Values } from '../protocols/xdr.js';
import type { Endpoint } from '../resource-name.js';
import type { Channel } from './channel.js';
import { handshake } from './handshake.js';
import type { Link, LinkSettings } from './link.js';
import { type Chunk, MessageLink } from './message-link.js';
import { RpcClient } from './rpc-client.js';
import { connectTcp } from './tcp.js';

/** The most sent or asked for in one call. Some instruments state 4 GiB, and then refuse it. */
const MAX_CHUNK_BYTES = 2 ** 20;
/** What the specification obliges every instrument to take. */
const LEAST_RECV_SIZE = 1024;
/** After a timeout the instrument must first give up its read; then it can free the link. */
const DESTROY_MS = 1000;

const { ERROR, FLAG, REASON } = vxi11;
const NO_SUCH_DEVICE =
  'there is no device of that name. It is inst0 on most instruments, gpib0,ADDRESS on a gateway';
const LINK_FAULTS = {
  [ERROR.noDevice]: NO_SUCH_DEVICE,
  [ERROR.badAddress]: NO_SUCH_DEVICE,
  [ERROR.badLink]: 'the instrument no longer knows this link. Check whether it restarted',
  [ERROR.outOfResources]: 'the instrument has no link free. Close other programs that use it, or restart it',
  [ERROR.locked]: 'another program has locked the instrument. Close that program',
  [ERROR.io]: 'the instrument reports an I/O error. Behind a gateway, check the GPIB address and cable',
};

function checked<T extends { error: number }>(result: T, deadline: Deadline): T {
  const { error } = result;
  if (error === ERROR.none) return result;
  if (error === ERROR.timeout) throw deadline.expired();
  if (error in LINK_FAULTS) throw new LinkLostError(`${LINK_FAULTS[error]} (VXI-11 error ${error}).`);
  throw new ProtocolError(
    `the instrument answered with VXI-11 error ${error}. Try its socket or HiSLIP port.`,
  );
}

export async function findCorePort(portmapper: Endpoint, deadline: Deadline): Promise<number> {
  const channel = await connectTcp(portmapper, deadline);
  const asking = new RpcClient(channel, PORTMAPPER).call(GET_PORT, {
    ...vxi11.CORE,
    protocol: PROTOCOL_TCP,
    port: 0,
  });
  const { port } = await handshake('the portmapper', channel, deadline, asking);
  await channel.close();
  if (port > 0 && port <= 65535) return port;
  throw new LinkLostError(
    `${portmapper.host} does not offer VXI-11. Switch it on in the instrument, or use TCPIP::${portmapper.host}::5025::SOCKET.`,
  );
}

export async function openVxi11(
  { host, port, device }: { host: string; port: number | null; device: string },
  settings: LinkSettings,
  deadline: Deadline,
): Promise<Link> {
  port ??= await findCorePort({ host, port: PORTMAPPER_PORT }, deadline);
  const link = new Vxi11Link(await connectTcp({ host, port }, deadline), settings);
  await handshake('VXI-11', link, deadline, link.create(device, deadline));
  return link;
}

class Vxi11Link extends MessageLink {
  private readonly rpc: RpcClient;
  private id = 0;
  private open = false;
  private writeSize = LEAST_RECV_SIZE;

  constructor(
    private readonly channel: Channel,
    private readonly settings: LinkSettings,
  ) {
    super();
    this.rpc = new RpcClient(channel, vxi11.CORE);
  }

  async create(device: string, deadline: Deadline): Promise<void> {
    const args = { clientId: process.pid, lock: 0, lockTimeoutMs: 0, device: Buffer.from(device) };
    const { link, maxRecvSize } = checked(await this.rpc.call(vxi11.CREATE_LINK, args), deadline);
    this.id = link;
    this.open = true;
    this.writeSize = Math.min(maxRecvSize || LEAST_RECV_SIZE, MAX_CHUNK_BYTES);
  }

  async write(command: string, deadline: Deadline): Promise<void> {
    let rest = Buffer.from(command + this.settings.writeTermination);
    while (rest.length > 0) {
      const data = rest.subarray(0, this.writeSize);
      const args = { ...this.common(deadline), flags: data.length === rest.length ? FLAG.end : 0, data };
      const { size } = checked(await this.rpc.call(vxi11.DEVICE_WRITE, args), deadline);
      rest = rest.subarray(Math.min(size, data.length));
    }
  }

  protected async readChunk(deadline: Deadline): Promise<Chunk> {
    const args = { ...this.common(deadline), size: MAX_CHUNK_BYTES, termChar: 0 };
    const { reason, data } = checked(await this.rpc.call(vxi11.DEVICE_READ, args), deadline);
    return { data, end: Boolean(reason & REASON.end) };
  }

  async deviceClear(deadline: Deadline): Promise<boolean> {
    const result = await this.rpc.call(vxi11.DEVICE_CLEAR, this.common(deadline));
    if (result.error === ERROR.unsupported) return false;
    checked(result, deadline);
    return true;
  }

  async readStatusByte(deadline: Deadline): Promise<number> {
    return (
      checked(await this.rpc.call(vxi11.DEVICE_READ_STB, this.common(deadline)), deadline).statusByte & 0xff
    );
  }

  /** Instruments have few links, and some free one only when told to. */
  async close(): Promise<void> {
    const wasOpen = this.open;
    this.open = false;
    if (wasOpen) await settlesWithin(this.rpc.call(vxi11.DESTROY_LINK, { link: this.id }), DESTROY_MS);
    await this.channel.close();
  }

  /** The arguments of every call on the link. Throws once it is closed, which stops a call that was given up. */
  private common(deadline: Deadline): Values<typeof vxi11.DEVICE_CLEAR.args> {
    if (!this.open) throw deadline.expired();
    return { link: this.id, flags: 0, lockTimeoutMs: 0, ioTimeoutMs: deadline.remainingMs };
  }
}
