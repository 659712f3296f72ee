export { LinkLostError, NoReadingError, ProtocolError, TimeoutError, VisaError } from './errors.js';
export type { SerialSettings, SyncQuery } from './links/link.js';
export type { BinaryFormat } from './protocols/binary-values.js';
export type { Reply } from './protocols/reply.js';
export { parseResourceName } from './resource-name.js';
export { type CallOptions, checkCommand, type OpenOptions, openResource, type Resource } from './resource.js';
export { drainErrors, isReading, parseNumber, parseNumbers, type ScpiError } from './scpi.js';
export { type BlockDigest, describeReply, digestBlock, type Traffic } from './traffic.js';
