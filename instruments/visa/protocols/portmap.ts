/** The portmapper, version 2 (RFC 1833): which port serves an RPC program. */
import type { Procedure, Program } from './rpc.js';

export const PORTMAPPER: Program = { program: 100_000, version: 2 };
export const PORTMAPPER_PORT = 111;
export const PROTOCOL_TCP = 6;

/** Answers port 0 for a program that is not there. */
export const GET_PORT = {
  id: 3,
  args: { program: 'word', version: 'word', protocol: 'word', port: 'word' },
  result: { port: 'word' },
} as const satisfies Procedure;
