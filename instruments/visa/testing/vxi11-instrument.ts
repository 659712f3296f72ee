import { decodeCall, encodeReply, readRecord } from '../protocols/rpc.js';
import * as vxi11 from '../protocols/vxi11.js';
import { encodeXdr } from '../protocols/xdr.js';
import { listening } from './instrument.js';

interface Quirks {
  maxRecvSize?: number;
  /** The most that one read returns. */
  readBytes?: number;
  /** Sends END on a last, empty read. */
  endApart?: boolean;
  /** Sends a reply to the call before, ahead of each reply. */
  lagging?: boolean;
  /** Has no device clear, and keeps unread replies for whoever reads next. */
  noClear?: boolean;
}

const words = (...values: number[]) => values.flatMap((value) => encodeXdr({ value: 'word' }, { value }));
const readResult = (error: number, reason: number, data: Buffer) =>
  encodeXdr(vxi11.DEVICE_READ.result, { error, reason, data });

/** A VXI-11 instrument with the faults of real ones. Its 16 links outlive their connections. */
export async function quirkyVxi11(replyTo: (command: string) => Buffer[], quirks: Quirks = {}) {
  const { maxRecvSize = 1024, readBytes = Infinity } = quirks;
  const state = { links: 0, writes: [] as { bytes: number; end: boolean }[], outputs: [] as Buffer[] };
  let input = '';

  const answer = ({ procedure, args }: ReturnType<typeof decodeCall>) => {
    if (procedure === 10)
      return state.links === 16 ? words(9, 0, 0, 0) : words(0, ++state.links, 0, maxRecvSize);
    if (procedure === 23) state.links--;
    if (procedure === 15 && quirks.noClear) return words(8);
    if (procedure === 11) {
      const { flags, data } = args.read(vxi11.DEVICE_WRITE.args);
      state.writes.push({ bytes: data.length, end: flags === 8 });
      input += data.toString();
      if (flags === 8) {
        state.outputs.push(...replyTo(input.trim()));
        input = '';
      }
      return words(0, data.length);
    }
    if (procedure !== 12) return words(0);
    const { size } = args.read(vxi11.DEVICE_READ.args);
    const [output] = state.outputs;
    if (size >= 2 ** 31) return readResult(5, 0, Buffer.alloc(0));
    if (!output) return readResult(15, 0, Buffer.alloc(0));
    const data = output.subarray(0, Math.min(size, readBytes));
    const end = quirks.endApart ? data.length === 0 : data.length === output.length;
    state.outputs.splice(0, 1, ...(end ? [] : [output.subarray(data.length)]));
    return readResult(0, (data.length === size ? 1 : 0) | (end ? 4 : 0), data);
  };

  const { port } = await listening(async (channel) => {
    for (;;) {
      const call = decodeCall(await readRecord(channel.reader));
      if (quirks.lagging)
        await channel.send(encodeReply(call.xid - 1, 0, readResult(0, 4, Buffer.from('stale\n'))));
      await channel.send(encodeReply(call.xid, 0, answer(call)));
    }
  });
  return { resource: `TCPIP::127.0.0.1,${port}::INSTR`, state };
}
