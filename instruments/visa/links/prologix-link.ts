import { type Deadline, settlesWithin } from '../deadline.js';
import { ProtocolError, quote } from '../errors.js';
import { addressCommand, escapeData, READ_TIMEOUT_MS, SET_UP, VERSION_LINE } from '../protocols/prologix.js';
import type { Reply } from '../protocols/reply.js';
import type { Address } from '../resource-name.js';
import { Turns } from '../turns.js';
import type { Channel } from './channel.js';
import { handshake } from './handshake.js';
import type { Link, LinkSettings } from './link.js';
import { ReplyStream } from './reply-stream.js';
import { openSerial } from './serial.js';
import { connectTcp } from './tcp.js';

type PrologixAddress = Extract<Address, { transport: 'prologix' }>;

/** By now the adapter has given up its read, and must be told to read again. */
const READ_AGAIN_MS = READ_TIMEOUT_MS + 200;

/** An adapter takes one connection, so all instruments on its bus share it. */
const adapters = new Map<string, Adapter>();
const openings = new Turns();

class Adapter {
  readonly replies: ReplyStream;
  readonly turns = new Turns();
  users = 0;
  /** False at first and after a fault, when the bytes of an old read may still be coming. */
  inStep = false;

  constructor(readonly channel: Channel) {
    this.replies = new ReplyStream(channel.reader);
  }

  async send(...lines: string[]): Promise<void> {
    if (this.channel.reader.ended) throw this.channel.reader.ended;
    await this.channel.send(Buffer.from(`${lines.join('\n')}\n`));
  }

  async getInStep(): Promise<void> {
    if (this.inStep) return;
    await this.send(...SET_UP, '++ver');
    await this.replies.dropThrough(VERSION_LINE, '\n');
    this.inStep = true;
  }
}

export function openPrologix(
  address: PrologixAddress,
  settings: LinkSettings,
  deadline: Deadline,
): Promise<Link> {
  const { adapter: place } = address;
  const key = JSON.stringify(place);
  return openings.take(async () => {
    let adapter = adapters.get(key);
    if (!adapter || adapter.users === 0 || adapter.channel.reader.ended) {
      await adapter?.channel.close();
      adapter = new Adapter(
        await ('path' in place
          ? openSerial(place.path, { ...settings.serial, baudRate: settings.serial.baudRate ?? 115_200 })
          : connectTcp(place, deadline)),
      );
      await handshake('the Prologix adapter', adapter.channel, deadline, adapter.getInStep());
      adapters.set(key, adapter);
    }
    return new PrologixLink(adapter, addressCommand(address.primary, address.secondary), settings);
  });
}

class PrologixLink implements Link {
  private closed = false;
  private giveUpBus: (() => void) | null = null;

  constructor(
    private readonly adapter: Adapter,
    private readonly address: string,
    private readonly settings: LinkSettings,
  ) {
    adapter.users++;
  }

  write(command: string, deadline: Deadline): Promise<void> {
    return this.onBus(deadline, () => this.send(deadline, this.data(command)));
  }

  query(command: string, deadline: Deadline): Promise<Reply> {
    const { adapter, settings } = this;
    return this.onBus(deadline, async () => {
      adapter.replies.dropUnasked(settings.readTermination);
      await this.send(deadline, this.data(command), '++read eoi');
      const reply = adapter.replies.read(settings.readTermination);
      const before = adapter.channel.reader.received;
      while (!(await settlesWithin(reply, READ_AGAIN_MS))) {
        if (adapter.channel.reader.received === before) await adapter.send('++read eoi');
      }
      return reply;
    });
  }

  async deviceClear(deadline: Deadline): Promise<boolean> {
    await this.onBus(deadline, () => this.send(deadline, '++clr'));
    return true;
  }

  readStatusByte(deadline: Deadline): Promise<number> {
    return this.onBus(deadline, async () => {
      this.adapter.replies.dropUnasked('\n');
      await this.send(deadline, '++spoll');
      const status = (await this.adapter.replies.read('\n')).join('');
      if (/^\d{1,3}$/.test(status)) return Number(status);
      throw new ProtocolError(`the serial poll gave ${quote(status)}.`);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    this.giveUpBus?.();
    if (--this.adapter.users === 0) await this.adapter.channel.close();
  }

  /** Throws if the link was closed meanwhile: a read begun after that would hold the bus for good. */
  private async send(deadline: Deadline, ...lines: string[]): Promise<void> {
    await this.adapter.send(this.address, ...lines);
    if (this.closed) throw deadline.expired();
  }

  private data(command: string): string {
    return escapeData(command + this.settings.writeTermination);
  }

  /** Holds the bus for one exchange. Closing the link, as a timeout does, frees it for the others. */
  private onBus<T>(deadline: Deadline, exchange: () => Promise<T>): Promise<T> {
    const { adapter } = this;
    return adapter.turns.take(async () => {
      if (this.closed) throw deadline.expired();
      this.giveUpBus = () => adapter.channel.reader.interrupt();
      try {
        await adapter.getInStep();
        if (this.closed) throw deadline.expired();
        return await exchange();
      } catch (error) {
        adapter.inStep = false;
        throw error;
      } finally {
        this.giveUpBus = null;
      }
    });
  }
}
