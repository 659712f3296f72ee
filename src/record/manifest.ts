import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readFileSync, readSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { writeDurably } from './durable.js';

/** SHA-256 by path, relative to the run folder and with forward slashes. */
export type Digests = Map<string, string>;

const chunk = Buffer.alloc(2 ** 20);

export function sha256OfFile(path: string): string {
  const hash = createHash('sha256');
  const file = openSync(path, 'r');
  try {
    for (let read = readSync(file, chunk); read > 0; read = readSync(file, chunk))
      hash.update(chunk.subarray(0, read));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

export function listFiles(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => name.split(sep).join('/'))
    .sort();
}

export function digestsOf(folder: string, names: string[]): Digests {
  return new Map(names.map((name) => [name, sha256OfFile(join(folder, name))]));
}

/** In the format of sha256sum, so that an auditor needs no bench406 to check it. */
export function writeManifest(path: string, digests: Digests): void {
  writeDurably(path, [...digests].map(([name, digest]) => `${digest}  ${name}\n`).join(''));
}

export function readManifest(path: string): Digests {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').matchAll(/^([0-9a-f]{64}) {2}(.+)$/gm) : [];
  return new Map([...lines].map(([, digest, name]) => [name, digest]));
}

export interface Problem {
  file: string;
  problem: string;
}

export function checkDigests(folder: string, digests: Digests): Problem[] {
  const present = new Set(listFiles(folder));
  return [...digests].flatMap(([file, digest]) => {
    if (!present.has(file)) return [{ file, problem: 'is missing' }];
    return sha256OfFile(join(folder, file)) === digest ? [] : [{ file, problem: 'was altered' }];
  });
}
