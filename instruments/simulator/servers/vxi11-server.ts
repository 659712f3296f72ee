import { settlesWithin } from '../../visa/deadline.js';
import * as vxi11 from '../../visa/protocols/vxi11.js';
import type { Values } from '../../visa/protocols/xdr.js';
import { type Device, MAX_COMMAND_BYTES } from './device.js';
import type { Conversation } from './listener.js';
import { Mailbox } from './mailbox.js';
import { answerCalls, on } from './rpc-server.js';

const { ERROR, FLAG, REASON } = vxi11;
const MAX_LINKS = 16;
/** The longest that Node's timers can wait; clients ask for twice that to mean "for ever". */
const MAX_WAIT_MS = 2 ** 31 - 1;
const NO_DATA = { reason: 0, data: Buffer.alloc(0) };

type ReadArgs = Values<typeof vxi11.DEVICE_READ.args>;
type ReadResult = Values<typeof vxi11.DEVICE_READ.result>;

class DeviceLink {
  private output: Buffer | null = null;
  /** Resolves when the latest message has put out a reply; never, if it has none. */
  private replied = new Promise<void>(() => undefined);

  constructor(private readonly mailbox: Mailbox) {}

  /** As in IEEE 488.2, a new message drops a reply that nobody has read. */
  write(data: Buffer, flags: number): void {
    this.mailbox.add(data);
    if (!(flags & FLAG.end)) return;
    this.output = null;
    const replied = new Promise<void>((resolve) => {
      void this.mailbox.end().then((reply) => {
        if (!reply || this.replied !== replied) return;
        this.output = reply;
        resolve();
      });
    });
    this.replied = replied;
  }

  async read(
    { size, ioTimeoutMs, flags, termChar }: ReadArgs,
    givenUp: () => Promise<unknown>,
  ): Promise<ReadResult> {
    if (!this.output)
      await settlesWithin(Promise.race([this.replied, givenUp()]), Math.min(ioTimeoutMs, MAX_WAIT_MS));
    if (!this.output) return { error: ERROR.timeout, ...NO_DATA };
    let data = this.output.subarray(0, size);
    const stop = flags & FLAG.termChar ? data.indexOf(termChar & 0xff) : -1;
    if (stop >= 0) data = data.subarray(0, stop + 1);
    this.output = data.length < this.output.length ? this.output.subarray(data.length) : null;
    const reason =
      (data.length === size ? REASON.count : 0) |
      (stop >= 0 ? REASON.termChar : 0) |
      (this.output ? 0 : REASON.end);
    return { error: ERROR.none, reason, data };
  }

  statusByte(): number {
    return this.mailbox.statusByte(this.output !== null);
  }

  clear(): void {
    this.output = null;
    this.mailbox.clear();
  }
}

/** The core channel. Links end with their connection; there are no locks, triggers or service requests. */
export function vxi11Conversation(device: Device): Conversation {
  let lastId = 0;
  return (channel, abortPort) => {
    const links = new Map<number, DeviceLink>();
    const errorOf = (id: number): number => (links.has(id) ? ERROR.none : ERROR.badLink);
    return answerCalls(channel, vxi11.CORE, [
      on(vxi11.CREATE_LINK, ({ device: name }) => {
        const refusal = { link: 0, abortPort: 0, maxRecvSize: 0 };
        if (name.toString().toLowerCase() !== 'inst0') return { error: ERROR.noDevice, ...refusal };
        if (links.size === MAX_LINKS) return { error: ERROR.outOfResources, ...refusal };
        links.set(++lastId, new DeviceLink(new Mailbox(device)));
        return { error: ERROR.none, link: lastId, abortPort, maxRecvSize: MAX_COMMAND_BYTES };
      }),
      on(vxi11.DEVICE_WRITE, ({ link, flags, data }) => {
        links.get(link)?.write(data, flags);
        return { error: errorOf(link), size: links.has(link) ? data.length : 0 };
      }),
      on(
        vxi11.DEVICE_READ,
        // A client that calls again, or leaves, has given up its read.
        (args) =>
          links.get(args.link)?.read(args, () => channel.reader.peek()) ?? {
            error: ERROR.badLink,
            ...NO_DATA,
          },
      ),
      on(vxi11.DEVICE_READ_STB, ({ link }) => ({
        error: errorOf(link),
        statusByte: links.get(link)?.statusByte() ?? 0,
      })),
      on(vxi11.DEVICE_CLEAR, ({ link }) => {
        links.get(link)?.clear();
        return { error: errorOf(link) };
      }),
      on(vxi11.DESTROY_LINK, ({ link }) => ({ error: links.delete(link) ? ERROR.none : ERROR.badLink })),
      ...vxi11.OTHER_PROCEDURES.map((id) =>
        on({ id, args: {}, result: { error: 'word' } }, () => ({ error: ERROR.unsupported })),
      ),
    ]);
  };
}
