import { ProtocolError } from '../../visa/errors.js';
import type { Channel } from '../../visa/links/channel.js';
import * as hislip from '../../visa/protocols/hislip.js';
import { type Device, MAX_COMMAND_BYTES } from './device.js';
import { type Conversation, warnOfDefect } from './listener.js';
import { Mailbox } from './mailbox.js';

const { TYPE } = hislip;
const FATAL = { unidentified: 0, badInitialisation: 3 };
const UNRECOGNISED_TYPE = 1;
const REPLY_DELIVERED = 1;

function send(channel: Channel, message: hislip.Outgoing): Promise<void> {
  return channel.send(...hislip.encodeMessage(message));
}

function receive(channel: Channel): Promise<hislip.Message> {
  return hislip.readMessage(channel.reader, MAX_COMMAND_BYTES);
}

/** One client's pair of connections, in synchronized mode. */
class Client {
  private maxMessageBytes = hislip.DEFAULT_MESSAGE_BYTES;
  private replyWaits = false;
  /** Between the two halves of a device clear, data is dropped. */
  private clearing = false;

  constructor(
    private readonly mailbox: Mailbox,
    private readonly sync: Channel,
  ) {}

  answerSync({ type, parameter, payload }: hislip.Message): hislip.Outgoing | null {
    if (type === TYPE.deviceClearComplete) {
      this.clearing = false;
      return { type: TYPE.deviceClearAcknowledge };
    }
    if (type !== TYPE.data && type !== TYPE.dataEnd) return unrecognised(type);
    if (this.clearing) return null;
    this.replyWaits = false;
    this.mailbox.add(payload);
    if (type === TYPE.dataEnd) this.reply(parameter).catch(warnOfDefect);
    return null;
  }

  answerAsync({ type, control, payload }: hislip.Message): hislip.Outgoing {
    switch (type) {
      case TYPE.asyncMaximumMessageSize:
        this.maxMessageBytes = hislip.decodeSize(payload);
        return { type: TYPE.asyncMaximumMessageSizeResponse, payload: hislip.encodeSize(MAX_COMMAND_BYTES) };
      case TYPE.asyncStatusQuery:
        if (control & REPLY_DELIVERED) this.replyWaits = false;
        return { type: TYPE.asyncStatusResponse, control: this.mailbox.statusByte(this.replyWaits) };
      case TYPE.asyncDeviceClear:
        this.clearing = true;
        this.replyWaits = false;
        this.mailbox.clear();
        return { type: TYPE.asyncDeviceClearAcknowledge };
      case TYPE.asyncLockInfo:
        return { type: TYPE.asyncLockInfoResponse };
      default:
        return unrecognised(type);
    }
  }

  private async reply(messageId: number): Promise<void> {
    const reply = await this.mailbox.end();
    if (!reply) return;
    this.replyWaits = true;
    await this.sync.send(Buffer.concat(hislip.encodeData(reply, messageId, this.maxMessageBytes)));
  }
}

function unrecognised(type: number): hislip.Outgoing {
  return {
    type: TYPE.error,
    control: UNRECOGNISED_TYPE,
    payload: Buffer.from(`Message type ${type} is not served`),
  };
}

async function answerAll(
  channel: Channel,
  answer: (message: hislip.Message) => hislip.Outgoing | null,
): Promise<void> {
  for (;;) {
    const response = answer(await receive(channel));
    if (response) await send(channel, response);
  }
}

export function hislipConversation(device: Device): Conversation {
  const clients = new Map<number, Client>();

  const converse = async (channel: Channel): Promise<void> => {
    const { type, parameter, payload } = await receive(channel);
    const known = type === TYPE.asyncInitialize ? clients.get(parameter) : undefined;
    if (known) {
      await send(channel, { type: TYPE.asyncInitializeResponse, parameter: hislip.VENDOR_ID });
      return answerAll(channel, (message) => known.answerAsync(message));
    }
    if (type !== TYPE.initialize || !/^(hislip0)?$/i.test(payload.toString())) {
      const reason = Buffer.from('Expected Initialize for hislip0');
      return send(channel, { type: TYPE.fatalError, control: FATAL.badInitialisation, payload: reason });
    }
    let id = 1;
    while (clients.has(id)) id++;
    const client = new Client(new Mailbox(device), channel);
    clients.set(id, client);
    try {
      await send(channel, { type: TYPE.initializeResponse, parameter: (hislip.VERSION << 16) | id });
      await answerAll(channel, (message) => client.answerSync(message));
    } finally {
      clients.delete(id);
    }
  };

  return (channel) =>
    converse(channel).catch((error: unknown) => {
      if (!(error instanceof ProtocolError)) throw error;
      return send(channel, {
        type: TYPE.fatalError,
        control: FATAL.unidentified,
        payload: Buffer.from(error.message),
      });
    });
}
