import type { Deadline } from '../deadline.js';
import type { Reply } from '../protocols/reply.js';

export interface SerialSettings {
  baudRate?: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: 'none' | 'even' | 'odd';
  stopBits?: 1 | 2;
  flowControl?: 'none' | 'rts-cts' | 'xon-xoff';
}

export interface LinkSettings {
  readTermination: string;
  writeTermination: string;
  serial: SerialSettings;
}

export interface SyncQuery {
  command: string;
  reply: RegExp;
}

/** One open connection. It gets one call at a time, and after a call has failed only `close`. */
export interface Link {
  write(command: string, deadline: Deadline): Promise<void>;
  query(command: string, deadline: Deadline): Promise<Reply>;
  /** Resolves to false if the instrument turns out to have no device clear. */
  deviceClear?(deadline: Deadline): Promise<boolean>;
  /** For want of a device clear: sends the query, and drops all up to and with its reply. */
  synchronise?(sync: SyncQuery, deadline: Deadline): Promise<void>;
  readStatusByte?(deadline: Deadline): Promise<number>;
  /** Never throws, and never waits long. */
  close(): Promise<void>;
}
