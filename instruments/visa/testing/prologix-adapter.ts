import type { Device } from '../../simulator/servers/index.js';
import type { Conversation } from '../../simulator/servers/listener.js';
import type { ByteReader } from '../protocols/byte-reader.js';

/** As the adapter does it: ESC protects the next byte, and a bare + or CR in data is dropped. */
async function readLine(reader: ByteReader) {
  let [raw, data] = ['', ''];
  for (;;) {
    const character = (await reader.read(1)).toString('latin1');
    if (character === '\n') return { raw, data };
    raw += character;
    if (character === '\x1b') data += (await reader.read(1)).toString('latin1');
    else if (!'+\r'.includes(character)) data += character;
  }
}

/** A Prologix controller with devices by address. Any input ends a read that is under way. */
export function prologixAdapter(bus: Record<string, Device>, log: string[] = []): Conversation {
  const outputs: Record<string, Promise<Buffer | null> | undefined> = {};
  return async (channel) => {
    let [address, lines] = ['', 0];
    for (;;) {
      const { raw, data } = await readLine(channel.reader);
      const line = ++lines;
      log.push(raw);
      if (!raw.startsWith('++')) outputs[address] = bus[address]?.handle(data.trim());
      else if (raw.startsWith('++addr ')) address = raw.slice(7);
      else if (raw === '++ver')
        await channel.send(Buffer.from('Prologix GPIB-ETHERNET Controller version 01.06\r\n'));
      else if (raw === '++spoll') await channel.send(Buffer.from(`${bus[address].statusByte?.()}\r\n`));
      else if (raw === '++clr') {
        outputs[address] = undefined;
        bus[address]?.clear();
      } else if (raw === '++read eoi') {
        void outputs[address]?.then((reply) => (reply && line === lines ? channel.send(reply) : undefined));
      }
    }
  };
}
