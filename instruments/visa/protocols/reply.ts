/** IEEE 488.2 response messages: text and binary blocks. */
import { settlesWithin } from '../deadline.js';
import { ProtocolError, quote } from '../errors.js';
import { ByteReader, checkSize, MAX_REPLY_BYTES } from './byte-reader.js';

/** Text and blocks in the order they came, without the terminator and the separators beside blocks. */
export type Reply = (string | Buffer)[];

/** How long a stream is watched for what follows a block. Some instruments send nothing. */
const AFTER_BLOCK_MS = 200;
/** Each piece costs memory of its own, so a flood of tiny ones is refused too. */
const MAX_PIECES = 1_000_000;
const [LF, CR, QUOTE, HASH, COMMA, SEMICOLON] = Buffer.from('\n\r"#,;');

/** Parses a message whose end the link has marked (END, EOI). */
export async function parseReply(chunks: Buffer[]): Promise<Reply> {
  return (await new ReplyParser(ByteReader.of(chunks), null).parse()).reply;
}

/** Reads from a stream, where only the terminator or a block's stated length ends a reply. */
export function readReply(
  reader: ByteReader,
  terminator: string,
): Promise<{ reply: Reply; terminated: boolean }> {
  return new ReplyParser(reader, terminator.charCodeAt(terminator.length - 1)).parse();
}

class ReplyParser {
  private readonly reply: Reply = [];
  private text: Buffer[] = [];
  private size = 0;
  private pieces = 0;

  constructor(
    private readonly reader: ByteReader,
    /** Null when the reader holds exactly one message. */
    private readonly terminator: number | null,
  ) {}

  async parse(): Promise<{ reply: Reply; terminated: boolean }> {
    for (;;) {
      const block = await this.readBlock();
      if (block === null) {
        if (await this.readTextUnit()) break;
        continue;
      }
      this.keepText();
      this.reply.push(block);
      const next = await this.peekAfterBlock();
      if (next === null) return { reply: this.reply, terminated: false };
      if (next === COMMA || next === SEMICOLON) await this.reader.read(1);
      else if (next !== CR && next !== LF && next !== this.terminator) {
        throw new ProtocolError(`a block is longer than the ${block.length} bytes that it states.`);
      }
    }
    this.keepText();
    return { reply: this.reply, terminated: true };
  }

  private keepText(): void {
    const bytes = Buffer.concat(this.text);
    let end = bytes.length;
    while (end > 0 && [LF, CR, SEMICOLON, this.terminator].includes(bytes[end - 1])) end--;
    if (end > 0) this.reply.push(bytes.toString('utf8', 0, end));
    this.text = [];
  }

  private count(bytes: number): void {
    checkSize('a reply', (this.size += bytes), MAX_REPLY_BYTES);
    if (++this.pieces > MAX_PIECES) throw new ProtocolError(`a reply has more than ${MAX_PIECES} pieces.`);
  }

  /** Reads past the next semicolon outside quotes, where a block may start. True at the end of the reply. */
  private async readTextUnit(): Promise<boolean> {
    const stops = this.terminator === null ? [QUOTE, SEMICOLON] : [QUOTE, SEMICOLON, this.terminator];
    let quoted = false;
    while (this.terminator !== null || this.reader.length > 0) {
      const piece = await this.reader.readSome(stops);
      this.count(piece.length);
      this.text.push(piece);
      const last = piece.at(-1);
      if (last === this.terminator) break;
      if (last === QUOTE) quoted = !quoted;
      if (last === SEMICOLON && !quoted) return false;
    }
    return true;
  }

  private async readBlock(): Promise<Buffer | null> {
    if ((await this.reader.peek()) !== HASH) return null;
    const hash = await this.reader.read(1);
    const kind = String.fromCharCode((await this.reader.peek()) ?? 0);
    // #B, #H and #Q start numbers in base 2, 16 and 8.
    if (!/[0-9AC-F(]/.test(kind)) {
      this.text.push(hash);
      return null;
    }
    await this.reader.read(1);
    if (kind === '0') return this.readIndefiniteBlock();
    const digits =
      kind === '('
        ? (await this.reader.readLine(')'.charCodeAt(0), 20)).toString('latin1').slice(0, -1)
        : (await this.reader.read(parseInt(kind, 16))).toString('latin1');
    if (!/^\d+$/.test(digits)) throw new ProtocolError(`a block states its length as ${quote(digits)}.`);
    this.count(Number(digits));
    return this.reader.read(Number(digits));
  }

  private readIndefiniteBlock(): Buffer {
    if (this.terminator !== null) {
      throw new ProtocolError(
        'a block without a length (#0) has no certain end on this link. Use VXI-11, HiSLIP or a VISA library.',
      );
    }
    const rest = this.reader.discard();
    return rest.at(-1) === LF ? rest.subarray(0, -1) : rest;
  }

  private async peekAfterBlock(): Promise<number | null> {
    const next = this.reader.peek();
    if (await settlesWithin(next, AFTER_BLOCK_MS)) return next;
    this.reader.interrupt();
    return null;
  }
}
