import { setTimeout as delay } from 'node:timers/promises';
import { ProtocolError } from '../errors.js';
import { type ByteReader, MAX_REPLY_BYTES } from '../protocols/byte-reader.js';
import { readReply, type Reply } from '../protocols/reply.js';

const QUIET_MS = 100;

/** Replies on a link that marks no end of message, kept in step with the queries. */
export class ReplyStream {
  /** The last reply ended with a block, and its terminator may still come. */
  private terminatorOwed = false;

  constructor(private readonly reader: ByteReader) {}

  /** Call before a query: what has come unasked cannot be its answer. */
  dropUnasked(terminator: string): void {
    const unasked = this.reader.discard().toString('latin1');
    if (unasked.endsWith(terminator.slice(-1))) this.terminatorOwed = false;
    else if (unasked.trim() !== '') throw outOfStep();
  }

  async read(terminator: string): Promise<Reply> {
    const owed = this.terminatorOwed;
    const { reply, terminated } = await readReply(this.reader, terminator);
    this.terminatorOwed = !terminated;
    if (owed && reply.length === 0) return this.read(terminator);
    if (owed && typeof reply[0] === 'string' && /^[,;]/.test(reply[0])) throw outOfStep();
    return reply;
  }

  /** Drops every line up to and with the one that matches, and the replies to earlier tries behind it. */
  async dropThrough(line: RegExp, terminator: string): Promise<void> {
    const delimiter = terminator.charCodeAt(terminator.length - 1);
    while (!line.test((await this.reader.readLine(delimiter, MAX_REPLY_BYTES)).toString('latin1').trim()));
    do {
      this.reader.discard();
      await delay(QUIET_MS);
    } while (this.reader.length > 0);
    this.terminatorOwed = false;
  }
}

function outOfStep(): ProtocolError {
  return new ProtocolError(
    'the instrument sent data that was not asked for. Check that the port is a plain SCPI one, without prompt or echo.',
  );
}
