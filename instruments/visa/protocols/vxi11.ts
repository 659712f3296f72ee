/** The core channel of VXI-11. */
import type { Procedure, Program } from './rpc.js';

export const CORE: Program = { program: 0x0607af, version: 1 };

export const FLAG = { end: 8, termChar: 128 };
export const REASON = { count: 1, termChar: 2, end: 4 };
export const ERROR = {
  none: 0,
  noDevice: 3,
  badLink: 4,
  parameter: 5,
  unsupported: 8,
  outOfResources: 9,
  locked: 11,
  timeout: 15,
  io: 17,
  badAddress: 21,
};

const GENERIC = { link: 'word', flags: 'word', lockTimeoutMs: 'word', ioTimeoutMs: 'word' } as const;

export const CREATE_LINK = {
  id: 10,
  args: { clientId: 'word', lock: 'word', lockTimeoutMs: 'word', device: 'opaque' },
  result: { error: 'word', link: 'word', abortPort: 'word', maxRecvSize: 'word' },
} as const satisfies Procedure;

export const DEVICE_WRITE = {
  id: 11,
  args: { link: 'word', ioTimeoutMs: 'word', lockTimeoutMs: 'word', flags: 'word', data: 'opaque' },
  result: { error: 'word', size: 'word' },
} as const satisfies Procedure;

export const DEVICE_READ = {
  id: 12,
  args: {
    link: 'word',
    size: 'word',
    ioTimeoutMs: 'word',
    lockTimeoutMs: 'word',
    flags: 'word',
    termChar: 'word',
  },
  result: { error: 'word', reason: 'word', data: 'opaque' },
} as const satisfies Procedure;

export const DEVICE_READ_STB = {
  id: 13,
  args: GENERIC,
  result: { error: 'word', statusByte: 'word' },
} as const satisfies Procedure;

export const DEVICE_CLEAR = { id: 15, args: GENERIC, result: { error: 'word' } } as const satisfies Procedure;

export const DESTROY_LINK = {
  id: 23,
  args: { link: 'word' },
  result: { error: 'word' },
} as const satisfies Procedure;

/** Trigger, remote, local, lock, unlock, and the service-request calls. Each answers with an error code alone. */
export const OTHER_PROCEDURES = [14, 16, 17, 18, 19, 20, 25, 26];
