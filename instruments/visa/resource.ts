import { BenchError, InputError, messageOf } from '../../src/errors.js';
import { Deadline } from './deadline.js';
import { LinkLostError, ProtocolError, quote, TimeoutError } from './errors.js';
import type { Link, LinkSettings, SerialSettings, SyncQuery } from './links/link.js';
import { openLink } from './links/open-link.js';
import { type BinaryFormat, decodeValues } from './protocols/binary-values.js';
import type { Reply } from './protocols/reply.js';
import { type Address, parseResourceName } from './resource-name.js';
import { parseNumber } from './scpi.js';
import { describeReply, type Traffic } from './traffic.js';
import { Turns } from './turns.js';

export interface CallOptions {
  /** For the whole call, from its turn to the last byte of the reply. */
  timeoutMs?: number;
}

export interface OpenOptions extends CallOptions {
  /** Ends a reply on links that mark no end themselves. Line feed by default. */
  readTermination?: string;
  writeTermination?: string;
  serial?: SerialSettings;
  /**
   * A harmless query with a reply like no other. After a fault it is sent first, and whatever comes before
   * its reply is dropped. Needed for a serial instrument, or one behind a serial server, that lacks *ESE?.
   */
  syncQuery?: SyncQuery;
  /** Must not throw: a full disk must not keep a supply from being switched off. */
  onTraffic?: (traffic: Traffic) => void;
}

const IEEE_488_SYNC: SyncQuery = { command: '*ESE?;*ESE?;*ESE?', reply: /\+?\d+;\+?\d+;\+?\d+$/ };
const DEFAULT_TIMEOUT_MS = 5000;
const LEAST_CONNECT_MS = 1000;
/** The longest that Node's timers can wait. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** Connects to an instrument by its VISA resource string. */
export function openResource(resource: string, options: OpenOptions = {}): Promise<Resource> {
  return Resource.open(resource, options);
}

/**
 * One instrument. Calls run one at a time, in order. A call that fails throws and drops the link; the next
 * one connects afresh and clears the instrument's output, so a late reply is never taken for its answer.
 * No command is ever sent twice: after a LinkLostError it is for the caller to set the instrument up again.
 */
export class Resource {
  private readonly turns = new Turns();
  private link: Link | null = null;
  /** The instrument may still hold, or be working on, a reply that nobody waits for. */
  private outOfStep = false;
  private dropped: Promise<void> = Promise.resolve();
  private closed = false;
  private interrupt: (() => void) | null = null;

  private constructor(
    readonly name: string,
    private readonly address: Address,
    private readonly options: OpenOptions,
  ) {}

  static async open(name: string, options: OpenOptions): Promise<Resource> {
    const resource = new Resource(name.trim(), parseResourceName(name), options);
    await resource.call(null, {}, () => Promise.resolve());
    return resource;
  }

  get transport(): Address['transport'] {
    return this.address.transport;
  }

  /** Sends a command that has no reply. */
  write(command: string, options: CallOptions = {}): Promise<void> {
    return this.call(command, options, (link, deadline) => {
      this.log('sent', command);
      return link.write(command, deadline);
    });
  }

  /** The reply as text, without its terminator. */
  query(command: string, options: CallOptions = {}): Promise<string> {
    return this.ask(command, options, (reply) => {
      if (reply.every((part) => typeof part === 'string')) return reply.join('');
      throw new ProtocolError('the reply is a binary block where text was expected.');
    });
  }

  /** The data of the reply's block; of several, end to end. */
  queryBytes(command: string, options: CallOptions = {}): Promise<Buffer> {
    return this.ask(command, options, (reply) => {
      const blocks = blocksOf(reply);
      return blocks.length === 1 ? blocks[0] : Buffer.concat(blocks);
    });
  }

  /** The floats of the reply's blocks, as sent: test them with `isReading`. */
  queryBinaryValues(
    command: string,
    options: BinaryFormat & CallOptions & { datatype: 'f32' },
  ): Promise<Float32Array>;
  queryBinaryValues(
    command: string,
    options: BinaryFormat & CallOptions & { datatype: 'f64' },
  ): Promise<Float64Array>;
  queryBinaryValues(
    command: string,
    options: BinaryFormat & CallOptions,
  ): Promise<Float32Array | Float64Array>;
  queryBinaryValues(
    command: string,
    options: BinaryFormat & CallOptions,
  ): Promise<Float32Array | Float64Array> {
    return this.ask(command, options, (reply) => decodeValues(blocksOf(reply), options));
  }

  /** For a reply that may be text, blocks or both. */
  queryReply(command: string, options: CallOptions = {}): Promise<Reply> {
    return this.ask(command, options, (reply) => reply);
  }

  /** By serial poll, which a busy instrument answers too; by *STB? on a raw socket or a serial port. */
  readStatusByte(options: CallOptions = {}): Promise<number> {
    return this.call(null, options, async (link, deadline) => {
      if (!link.readStatusByte)
        return parseNumber(describeReply(await this.exchange(link, '*STB?', deadline)));
      const status = await link.readStatusByte(deadline);
      this.log('note', `status byte ${status}`);
      return status;
    });
  }

  /** Device clear; on a link that has none, a new connection. */
  async clear(options: CallOptions = {}): Promise<void> {
    const leave = (): Promise<void> => {
      this.outOfStep = true;
      if (!this.link?.deviceClear) this.drop();
      return Promise.resolve();
    };
    await Promise.all([this.turns.take(leave), this.call(null, options, () => Promise.resolve())]);
  }

  /** Ends the link now: calls that are under way or waiting fail. Never throws. */
  async close(): Promise<void> {
    this.closed = true;
    this.interrupt?.();
    await this.turns.take(() => {
      this.drop();
      return this.dropped;
    });
  }

  private ask<T>(command: string, options: CallOptions, convert: (reply: Reply) => T): Promise<T> {
    return this.call(command, options, async (link, deadline) =>
      convert(await this.exchange(link, command, deadline)),
    );
  }

  private async exchange(link: Link, command: string, deadline: Deadline): Promise<Reply> {
    this.log('sent', command);
    const reply = await link.query(command, deadline);
    if (this.options.onTraffic && link === this.link) this.log('received', describeReply(reply));
    return reply;
  }

  private async call<T>(
    command: string | null,
    { timeoutMs = this.options.timeoutMs ?? DEFAULT_TIMEOUT_MS }: CallOptions,
    work: (link: Link, deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    if (!(timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS)) {
      throw new InputError(`The timeout must be a number of milliseconds from 1 to ${MAX_TIMEOUT_MS}.`);
    }
    if (command !== null) checkCommand(command);
    return this.turns.take(async () => {
      if (this.closed) throw new BenchError(`${this.name}: the link has been closed.`);
      try {
        const link = await this.ready();
        const deadline = new Deadline(timeoutMs);
        return await deadline.race(this.unlessClosed(() => work(link, deadline)));
      } catch (error) {
        throw this.failed(error, command);
      }
    });
  }

  /** The link, connected and in step. This has its own time, so that a short call can follow a fault. */
  private async ready(): Promise<Link> {
    if (this.link && !this.outOfStep) return this.link;
    await this.dropped;
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = this.options;
    const deadline = new Deadline(Math.max(timeoutMs, LEAST_CONNECT_MS));
    const link = (this.link ??= await this.connect(deadline));
    if (this.outOfStep) {
      await deadline.race(this.unlessClosed(() => this.getInStep(link, deadline)));
      this.outOfStep = false;
      this.log('note', 'cleared');
    }
    return link;
  }

  private connect(deadline: Deadline): Promise<Link> {
    return this.unlessClosed(async () => {
      const link = await openLink(this.address, linkSettings(this.options), deadline);
      if (this.closed) await link.close();
      else this.log('note', 'opened');
      return link;
    });
  }

  private async getInStep(link: Link, deadline: Deadline): Promise<void> {
    if (await link.deviceClear?.(deadline)) return;
    // A raw socket's late reply goes to the connection that asked, which is gone.
    const sync = this.options.syncQuery ?? (this.transport === 'socket' ? null : IEEE_488_SYNC);
    if (!sync) return;
    this.log('sent', sync.command);
    await link.synchronise?.(sync, deadline);
  }

  private unlessClosed<T>(work: () => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.interrupt = () => reject(new BenchError('the link has been closed.'));
      if (this.closed) this.interrupt();
      else work().then(resolve, reject);
    });
  }

  private failed(error: unknown, command: string | null): unknown {
    this.outOfStep = true;
    try {
      this.log('note', `failed: ${messageOf(error)}`);
    } finally {
      this.drop();
    }
    if (!(error instanceof BenchError)) return error;
    const Kind =
      [TimeoutError, LinkLostError, ProtocolError].find((kind) => error instanceof kind) ?? BenchError;
    const place = command === null ? this.name : `${this.name}, ${quote(command)}`;
    return new Kind(`${place}: ${error.message}`, { cause: error });
  }

  private drop(): void {
    if (!this.link) return;
    this.dropped = this.link.close();
    this.link = null;
    this.log('note', 'closed');
  }

  private log(direction: Traffic['direction'], text: string): void {
    this.options.onTraffic?.({ resource: this.name, direction, text });
  }
}

/** Two queries on two lines would leave a reply behind for the next call. */
export function checkCommand(command: string): void {
  if (!/[\r\n]/.test(command)) return;
  throw new InputError(`The command ${quote(command)} holds a line break. Send one line at a time.`);
}

function linkSettings({ readTermination, writeTermination = '\n', serial = {} }: OpenOptions): LinkSettings {
  return { readTermination: readTermination || '\n', writeTermination, serial };
}

function blocksOf(reply: Reply): Buffer[] {
  const blocks = reply.filter((part) => typeof part !== 'string');
  if (blocks.length > 0) return blocks;
  throw new ProtocolError(
    `the reply ${quote(reply.join(''))} is text where a binary block was expected. Check the instrument's data format.`,
  );
}
