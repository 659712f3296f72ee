/** What a server puts on the network. */
export interface Device {
  /** Gets one message without its terminator. A reply carries its own. */
  handle(message: string): Promise<Buffer | null>;
  /** Device clear: abandon whatever is being waited for. */
  clear(): void;
  /** For serial polls. The server adds bit 4, message available. */
  statusByte?(): number;
}

/** The most that a client may send as one message. */
export const MAX_COMMAND_BYTES = 2 ** 20;
