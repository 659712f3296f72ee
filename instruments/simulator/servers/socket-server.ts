import { type Device, MAX_COMMAND_BYTES } from './device.js';
import type { Conversation } from './listener.js';

const LINE_FEED = 0x0a;

export function socketConversation(device: Device): Conversation {
  return async (channel) => {
    for (;;) {
      const message = (await channel.reader.readLine(LINE_FEED, MAX_COMMAND_BYTES)).toString().trim();
      const reply = message === '' ? null : await device.handle(message);
      if (reply) await channel.send(reply);
    }
  };
}
