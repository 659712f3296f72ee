import type { Channel } from '../../visa/links/channel.js';
import {
  ACCEPT,
  type Call,
  decodeCall,
  encodeReply,
  type Procedure,
  type Program,
  readRecord,
} from '../../visa/protocols/rpc.js';
import { encodeXdr, type Layout, type Values, type XdrReader } from '../../visa/protocols/xdr.js';

export type Handler = [procedure: number, answer: (args: XdrReader) => Promise<Buffer[]>];

export function on<Args extends Layout, Result extends Layout>(
  procedure: Procedure<Args, Result>,
  answer: (args: Values<Args>) => Values<Result> | Promise<Values<Result>>,
): Handler {
  return [procedure.id, async (args) => encodeXdr(procedure.result, await answer(args.read(procedure.args)))];
}

/** Every program answers procedure 0 with nothing, as a ping. */
const PING = on({ id: 0, args: {}, result: {} }, () => ({}));

/** Answers calls in turn until the client leaves. */
export async function answerCalls(
  channel: Channel,
  { program, version }: Program,
  handlers: Handler[],
): Promise<void> {
  const answers = new Map([PING, ...handlers]);
  const replyTo = async (call: Call): Promise<Buffer> => {
    if (call.program !== program) return encodeReply(call.xid, ACCEPT.noProgram);
    if (call.version !== version) {
      const range = encodeXdr({ low: 'word', high: 'word' }, { low: version, high: version });
      return encodeReply(call.xid, ACCEPT.wrongVersion, range);
    }
    const answer = answers.get(call.procedure);
    if (!answer) return encodeReply(call.xid, ACCEPT.noProcedure);
    return encodeReply(call.xid, ACCEPT.success, await answer(call.args));
  };
  for (;;) await channel.send(await replyTo(decodeCall(await readRecord(channel.reader))));
}
