import { decodeReply, encodeCall, type Procedure, type Program, readRecord } from '../protocols/rpc.js';
import { encodeXdr, type Layout, type Values } from '../protocols/xdr.js';
import { Turns } from '../turns.js';
import type { Channel } from './channel.js';

export class RpcClient {
  private lastXid = 0;
  private readonly reads = new Turns();

  constructor(
    private readonly channel: Channel,
    private readonly program: Program,
  ) {}

  /** Sends at once, even while an earlier call is unanswered, so that destroy_link always goes out. */
  async call<Args extends Layout, Result extends Layout>(
    procedure: Procedure<Args, Result>,
    args: Values<Args>,
  ): Promise<Values<Result>> {
    const xid = (this.lastXid = (this.lastXid + 1) >>> 0);
    await this.channel.send(encodeCall(xid, this.program, procedure.id, encodeXdr(procedure.args, args)));
    return this.reads.take(async () => {
      for (;;) {
        const result = decodeReply(await readRecord(this.channel.reader), xid);
        if (result) return result.read(procedure.result);
      }
    });
  }
}
