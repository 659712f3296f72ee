import { endianness } from 'node:os';
import { type Deadline, settlesWithin } from '../deadline.js';
import { LinkLostError } from '../errors.js';
import { handshake } from './handshake.js';
import type { Link, LinkSettings } from './link.js';
import { type Chunk, MessageLink } from './message-link.js';
import { loadVisaLibrary, type VisaLibrary } from './visa-library.js';

const ATTRIBUTE_TIMEOUT = 0x3fff001a;
const SUCCESS_BUFFER_FULL = 0x3fff0006;
const ERROR_TIMEOUT = 0xbfff0015;
const ERROR_UNSUPPORTED = 0xbfff0067;
const NOT_THERE =
  "Check that the instrument is on, its address and the cable, with the VISA vendor's own tool";
const IN_USE = 'another program holds the instrument. Close that program';
const FAULTS: Record<number, string> = {
  0xbfff000f: IN_USE,
  0xbfff0011: `the VISA library does not find the instrument. ${NOT_THERE}`,
  0xbfff0012: "the VISA library does not take this resource string. Copy it from the VISA vendor's own tool",
  0xbfff005f: `nothing listens at this GPIB address. ${NOT_THERE}`,
  0xbfff0072: IN_USE,
  0xbfff009e: "the interface's driver is missing. Install the GPIB or USB driver of the VISA vendor",
  0xbfff00a5: 'there is no interface of this number. Check the number after GPIB or USB',
  0xbfff00a6: `the connection was lost. ${NOT_THERE}`,
};

const FIRST_READ_BYTES = 2 ** 12;
const NEXT_READ_BYTES = 2 ** 20;
/** How long a call that was given up gets to return before its session is closed under it. */
const RETURN_MS = 1000;

function check(status: number, deadline: Deadline): number {
  if (status >= 0) return status;
  const code = status >>> 0;
  if (code === ERROR_TIMEOUT) throw deadline.expired();
  const fault = FAULTS[code] ?? `the VISA library reports an error. ${NOT_THERE}`;
  throw new LinkLostError(`${fault} (VISA status 0x${code.toString(16).toUpperCase()}).`);
}

/** Calls a function whose last parameter points to a 16- or 32-bit result. */
async function withResult(
  call: (result: Buffer) => Promise<number>,
  deadline: Deadline,
  bytes = 4,
): Promise<{ status: number; value: number }> {
  const result = Buffer.alloc(bytes);
  const status = check(await call(result), deadline);
  return { status, value: result[`readUInt${endianness()}`](0, bytes) };
}

export async function openLibrary(name: string, settings: LinkSettings, deadline: Deadline): Promise<Link> {
  const link = new LibraryLink(await loadVisaLibrary(), settings);
  await handshake('the VISA library', link, deadline, link.open(name, deadline));
  return link;
}

class LibraryLink extends MessageLink {
  private manager: number | null = null;
  private session = 0;
  private closed = false;
  private running: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly visa: VisaLibrary,
    private readonly settings: LinkSettings,
  ) {
    super();
  }

  async open(name: string, deadline: Deadline): Promise<void> {
    const { value: manager } = await withResult((result) => this.visa.viOpenDefaultRM(result), deadline);
    this.manager = manager;
    if (this.closed) return this.close();
    const opening = withResult((result) => this.visa.viOpen(manager, name, 0, 0, result), deadline);
    this.running = opening;
    this.session = (await opening).value;
  }

  async write(command: string, deadline: Deadline): Promise<void> {
    let rest = Buffer.from(command + this.settings.writeTermination);
    while (rest.length > 0) {
      const write = (written: Buffer): Promise<number> =>
        this.timed(deadline, () => this.visa.viWrite(this.session, rest, rest.length, written));
      rest = rest.subarray((await withResult(write, deadline)).value);
    }
  }

  protected async readChunk(deadline: Deadline, bytesSoFar: number): Promise<Chunk> {
    const data = Buffer.alloc(bytesSoFar === 0 ? FIRST_READ_BYTES : NEXT_READ_BYTES);
    const read = (count: Buffer): Promise<number> =>
      this.timed(deadline, () => this.visa.viRead(this.session, data, data.length, count));
    const { status, value: count } = await withResult(read, deadline);
    return { data: data.subarray(0, count), end: status !== SUCCESS_BUFFER_FULL };
  }

  async deviceClear(deadline: Deadline): Promise<boolean> {
    const status = await this.timed(deadline, () => this.visa.viClear(this.session));
    if (status >>> 0 === ERROR_UNSUPPORTED) return false;
    check(status, deadline);
    return true;
  }

  async readStatusByte(deadline: Deadline): Promise<number> {
    const poll = (status: Buffer): Promise<number> =>
      this.timed(deadline, () => this.visa.viReadSTB(this.session, status));
    return (await withResult(poll, deadline, 2)).value & 0xff;
  }

  /** Closing the resource manager closes its session too. */
  async close(): Promise<void> {
    const { manager } = this;
    this.closed = true;
    this.manager = null;
    await settlesWithin(this.running, RETURN_MS);
    if (manager !== null) await settlesWithin(this.visa.viClose(manager), RETURN_MS);
  }

  /** Gives the library the time that is left, so that its thread is free again at the deadline. */
  private timed(deadline: Deadline, call: () => Promise<number>): Promise<number> {
    if (this.closed) throw deadline.expired();
    const running = this.visa
      .viSetAttribute(this.session, ATTRIBUTE_TIMEOUT, Math.max(1, deadline.remainingMs))
      .then((status) => (status < 0 ? status : call()));
    this.running = running;
    return running;
  }
}
