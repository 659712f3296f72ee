import type { Deadline } from '../deadline.js';
import { LinkLostError, ProtocolError, quote } from '../errors.js';
import { checkSize, MAX_REPLY_BYTES } from '../protocols/byte-reader.js';
import * as hislip from '../protocols/hislip.js';
import { parseReply, type Reply } from '../protocols/reply.js';
import type { Endpoint } from '../resource-name.js';
import type { Channel } from './channel.js';
import { handshake } from './handshake.js';
import type { Link, LinkSettings } from './link.js';
import { connectTcp } from './tcp.js';

const { TYPE } = hislip;
const TOO_MANY_CLIENTS = 4;
const OVERLAPPED = 1;
const BEFORE_FIRST_ID = hislip.FIRST_MESSAGE_ID - 2;

/** The next message of one of the types. Others, such as service requests, are passed over. */
async function receive(channel: Channel, ...types: number[]): Promise<hislip.Message> {
  for (;;) {
    const message = await hislip.readMessage(channel.reader, MAX_REPLY_BYTES);
    if (types.includes(message.type)) return message;
    if (message.type === TYPE.error || message.type === TYPE.fatalError) throw refusal(message);
  }
}

function refusal({ type, control, payload }: hislip.Message): Error {
  const what = `HiSLIP error ${control}, ${quote(payload.toString('utf8', 0, 200))}`;
  if (type === TYPE.error) return new ProtocolError(`the instrument refused a message (${what}).`);
  const mend =
    control === TOO_MANY_CLIENTS
      ? 'Close other programs that use it.'
      : 'Check the device name: it is hislip0 on most instruments.';
  return new LinkLostError(`the instrument ended the link (${what}). ${mend}`);
}

async function request(channel: Channel, message: hislip.Outgoing, answer: number): Promise<hislip.Message> {
  await channel.send(...hislip.encodeMessage(message));
  return receive(channel, answer);
}

export async function openHislip(
  { host, port, device }: Endpoint & { device: string },
  settings: LinkSettings,
  deadline: Deadline,
): Promise<Link> {
  const sync = await connectTcp({ host, port }, deadline);
  const hello = {
    type: TYPE.initialize,
    parameter: (hislip.VERSION << 16) | hislip.VENDOR_ID,
    payload: Buffer.from(device),
  };
  const session = await handshake('HiSLIP', sync, deadline, request(sync, hello, TYPE.initializeResponse));
  const async = await connectTcp({ host, port }, deadline).catch(async (error: unknown) => {
    await sync.close();
    throw error;
  });
  const link = new HislipLink(sync, async, settings);
  await handshake('HiSLIP', link, deadline, link.join(session));
  return link;
}

class HislipLink implements Link {
  private lastId = BEFORE_FIRST_ID;
  /** The next message tells the instrument that its last reply arrived whole. */
  private replyDelivered = false;
  /** In overlapped mode the instrument numbers its replies by itself. */
  private overlapped = false;
  private maxMessageBytes = hislip.DEFAULT_MESSAGE_BYTES;

  constructor(
    private readonly sync: Channel,
    private readonly async: Channel,
    private readonly settings: LinkSettings,
  ) {}

  async join(session: hislip.Message): Promise<void> {
    this.overlapped = Boolean(session.control & OVERLAPPED);
    const parameter = session.parameter & 0xffff;
    await request(this.async, { type: TYPE.asyncInitialize, parameter }, TYPE.asyncInitializeResponse);
    const offer = {
      type: TYPE.asyncMaximumMessageSize,
      payload: hislip.encodeSize(hislip.DEFAULT_MESSAGE_BYTES),
    };
    const { payload } = await request(this.async, offer, TYPE.asyncMaximumMessageSizeResponse);
    this.maxMessageBytes = hislip.decodeSize(payload);
  }

  async write(command: string): Promise<void> {
    if (this.sync.reader.ended) throw this.sync.reader.ended;
    this.lastId = (this.lastId + 2) >>> 0;
    const data = Buffer.from(command + this.settings.writeTermination);
    await this.sync.send(...hislip.encodeData(data, this.lastId, this.maxMessageBytes, this.takeDelivered()));
  }

  async query(command: string): Promise<Reply> {
    await this.write(command);
    let chunks: Buffer[] = [];
    for (let size = 0; ;) {
      const { type, parameter, payload } = await receive(this.sync, TYPE.data, TYPE.dataEnd);
      if (!this.overlapped && parameter !== this.lastId && parameter !== hislip.ANY_MESSAGE_ID) {
        [chunks, size] = [[], 0];
        continue;
      }
      checkSize('a reply', (size += payload.length), MAX_REPLY_BYTES);
      chunks.push(payload);
      if (type === TYPE.dataEnd) break;
    }
    this.replyDelivered = true;
    return parseReply(chunks);
  }

  async deviceClear(): Promise<boolean> {
    await request(this.async, { type: TYPE.asyncDeviceClear }, TYPE.asyncDeviceClearAcknowledge);
    const { control } = await request(
      this.sync,
      { type: TYPE.deviceClearComplete },
      TYPE.deviceClearAcknowledge,
    );
    this.overlapped = Boolean(control & OVERLAPPED);
    this.lastId = BEFORE_FIRST_ID;
    this.replyDelivered = false;
    return true;
  }

  async readStatusByte(): Promise<number> {
    const query = { type: TYPE.asyncStatusQuery, control: this.takeDelivered(), parameter: this.lastId };
    return (await request(this.async, query, TYPE.asyncStatusResponse)).control;
  }

  /** The data channel first: an instrument that loses the other may drop commands it has not yet read. */
  async close(): Promise<void> {
    await this.sync.close();
    await this.async.close();
  }

  private takeDelivered(): number {
    const control = Number(this.replyDelivered);
    this.replyDelivered = false;
    return control;
  }
}
