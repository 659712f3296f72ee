import type { Deadline } from '../deadline.js';
import { checkSize, MAX_REPLY_BYTES } from '../protocols/byte-reader.js';
import { parseReply, type Reply } from '../protocols/reply.js';
import type { Link, SyncQuery } from './link.js';

export interface Chunk {
  data: Buffer;
  /** The message ends with this chunk. */
  end: boolean;
}

/** A link on which a reply is fetched chunk by chunk, until one is marked as its end. */
export abstract class MessageLink implements Link {
  abstract write(command: string, deadline: Deadline): Promise<void>;
  abstract close(): Promise<void>;
  protected abstract readChunk(deadline: Deadline, bytesSoFar: number): Promise<Chunk>;

  async query(command: string, deadline: Deadline): Promise<Reply> {
    await this.write(command, deadline);
    return this.read(deadline);
  }

  async synchronise(sync: SyncQuery, deadline: Deadline): Promise<void> {
    let reply = await this.query(sync.command, deadline);
    while (!reply.some((part) => typeof part === 'string' && sync.reply.test(part))) {
      reply = await this.read(deadline);
    }
  }

  private async read(deadline: Deadline): Promise<Reply> {
    const chunks: Buffer[] = [];
    for (let size = 0; ;) {
      const { data, end } = await this.readChunk(deadline, size);
      checkSize('a reply', (size += data.length), MAX_REPLY_BYTES);
      chunks.push(data);
      if (end) return parseReply(chunks);
    }
  }
}
