import type { Channel } from './channel.js';
import type { Link, LinkSettings } from './link.js';
import { ReplyStream } from './reply-stream.js';

/** Commands and replies as lines, on a raw socket or a serial port. */
export function streamLink(channel: Channel, { readTermination, writeTermination }: LinkSettings): Link {
  const replies = new ReplyStream(channel.reader);
  const write = async (command: string): Promise<void> => {
    if (channel.reader.ended) throw channel.reader.ended;
    await channel.send(Buffer.from(command + writeTermination));
  };
  return {
    write,
    async query(command) {
      replies.dropUnasked(readTermination);
      await write(command);
      return replies.read(readTermination);
    },
    async synchronise(sync) {
      await write(sync.command);
      await replies.dropThrough(sync.reply, readTermination);
    },
    close: () => channel.close(),
  };
}
