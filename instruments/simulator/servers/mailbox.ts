import { checkSize } from '../../visa/protocols/byte-reader.js';
import { Turns } from '../../visa/turns.js';
import { type Device, MAX_COMMAND_BYTES } from './device.js';
import { warnOfDefect } from './listener.js';

const MESSAGE_AVAILABLE = 16;

/** One client's input queue on a link that marks the ends of messages and has a device clear. */
export class Mailbox {
  private input: Buffer[] = [];
  private inputBytes = 0;
  private turns = new Turns();

  constructor(private readonly device: Device) {}

  add(data: Buffer): void {
    checkSize('a command', (this.inputBytes += data.length), MAX_COMMAND_BYTES);
    this.input.push(data);
  }

  /** Ends the message and queues it. Resolves to its reply; to null if it has none or a clear overtakes it. */
  end(): Promise<Buffer | null> {
    const lines = this.takeInput().toString().split('\n');
    const { turns } = this;
    const handling = turns.take(async () => {
      let reply: Buffer | null = null;
      for (const line of lines) {
        if (line.trim() !== '' && turns === this.turns) reply = await this.device.handle(line.trim());
      }
      return turns === this.turns ? reply : null;
    });
    return handling.catch((error: unknown) => {
      warnOfDefect(error);
      return null;
    });
  }

  clear(): void {
    this.takeInput();
    this.turns = new Turns();
    this.device.clear();
  }

  statusByte(replyWaits: boolean): number {
    return ((this.device.statusByte?.() ?? 0) | (replyWaits ? MESSAGE_AVAILABLE : 0)) & 0xff;
  }

  private takeInput(): Buffer {
    this.inputBytes = 0;
    return Buffer.concat(this.input.splice(0));
  }
}
