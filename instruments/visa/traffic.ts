import { createHash } from 'node:crypto';
import type { Reply } from './protocols/reply.js';

/** One line of a transcript. A note tells of the link itself: opened, cleared, failed, closed. */
export interface Traffic {
  resource: string;
  direction: 'sent' | 'received' | 'note';
  /** A block stands as its length and SHA-256. */
  text: string;
}

export interface BlockDigest {
  bytes: number;
  sha256: string;
}

export function digestBlock(block: Buffer): BlockDigest {
  return { bytes: block.length, sha256: createHash('sha256').update(block).digest('hex') };
}

export function describeReply(reply: Reply): string {
  return reply.map((part) => (typeof part === 'string' ? part : describeBlock(part))).join(';');
}

function describeBlock(block: Buffer): string {
  const { bytes, sha256 } = digestBlock(block);
  return `<block of ${bytes} bytes, sha256 ${sha256}>`;
}
