import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { basename, extname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import type { Beacon, BeaconType } from '../inputs/beacon.js';
import type { Judging } from '../inputs/plan.js';
import { unreadable } from '../inputs/text.js';
import type { Step } from '../plans/plan.js';
import { writeDurably } from './durable.js';
import { Journal, type JournalEntry, readJournal } from './journal.js';
import { LOCK_FILE, lockFolder } from './lock.js';
import { checkDigests, digestsOf, listFiles, readManifest, sha256OfFile, writeManifest } from './manifest.js';
import { type Replay, replay } from './replay.js';

export const RUN_FORMAT_VERSION = 1;

export const FILES = {
  header: 'run.json',
  journal: 'journal.jsonl',
  transcript: 'transcript.log',
  /** Digests of what was acquired. Its own digest is printed in the report. */
  manifest: 'manifest.sha256',
  /** Digests of what was made from it, which cannot be in a manifest that it quotes. */
  outputs: 'outputs.sha256',
  record: 'record.json',
  report: 'report.pdf',
} as const;

/** The simulated beacon of `demo`. */
export interface DemoOptions {
  seed: number;
  generation: 1 | 2;
  faults: string[];
  type?: BeaconType;
  rls?: boolean;
  sends3ld?: boolean;
  twoWay?: boolean;
  lifetimeHours?: number;
}

/** run.json: what was asked for. It is written once. */
export interface RunHeader {
  formatVersion: typeof RUN_FORMAT_VERSION;
  id: string;
  software: { name: string; version: string };
  startS: number;
  plan: string;
  typeApproval: boolean;
  evidence: 'selected' | 'all';
  steps: Step[];
  judging: Judging;
  beacon: Beacon | null;
  /** Where the bench came from, so that `--resume` needs no more than the folder. */
  origin:
    | { command: 'run'; benchFile: string; beaconFile: string }
    | { command: 'demo'; demo: DemoOptions }
    | { command: 'analyze'; files: { path: string; bytes: number; sha256: string }[] };
}

const isPartial = (name: string): boolean => name.endsWith('.partial');

function isEvidence(name: string): boolean {
  const whole: string[] = [FILES.header, FILES.journal, FILES.transcript];
  return whole.includes(name) || (/^(evidence|inputs)\//.test(name) && !isPartial(name));
}

/** The files of one run. docs/run-folder.md describes them. */
export class RunFolder {
  readonly path: string;
  private journal: Journal | undefined;
  private unlock: (() => void) | undefined;

  private constructor(path: string) {
    this.path = resolve(path);
  }

  /** A new run in a new or empty folder, locked. */
  static create(path: string): RunFolder {
    const folder = new RunFolder(path);
    try {
      mkdirSync(folder.path, { recursive: true });
    } catch (error) {
      throw new InputError(
        `The folder ${path} cannot be made: ${messageOf(error)}. Choose another with --out.`,
      );
    }
    folder.lock();
    if (readdirSync(folder.path).every((name) => name === LOCK_FILE)) return folder;
    folder.close();
    throw new InputError(
      existsSync(folder.file(FILES.header))
        ? `${path} holds a run already. Go on with --resume, or choose another folder with --out.`
        : `${path} is not empty. Choose a new or empty folder with --out.`,
    );
  }

  static open(path: string): RunFolder {
    const folder = new RunFolder(path);
    if (![FILES.header, FILES.manifest, FILES.journal].some((name) => existsSync(folder.file(name)))) {
      const cause = existsSync(path) ? `holds no ${FILES.header}` : 'does not exist';
      throw new InputError(`${path} ${cause}. Name a folder that run, demo or analyze --out has written.`);
    }
    return folder;
  }

  file(name: string): string {
    return join(this.path, name);
  }

  lock(): this {
    this.unlock = lockFolder(this.path);
    return this;
  }

  close(): void {
    this.journal?.close();
    this.unlock?.();
    this.journal = this.unlock = undefined;
  }

  writeHeader(header: RunHeader): void {
    writeDurably(this.file(FILES.journal), '');
    writeDurably(this.file(FILES.header), `${JSON.stringify(header, null, 2)}\n`);
  }

  readHeader(): RunHeader {
    const path = this.file(FILES.header);
    let header: RunHeader;
    try {
      header = JSON.parse(readFileSync(path, 'utf8')) as RunHeader;
    } catch (error) {
      throw new InputError(
        `${path} cannot be read: ${messageOf(error)}. Restore the run folder from a copy.`,
      );
    }
    if (header?.formatVersion !== RUN_FORMAT_VERSION) {
      throw new InputError(
        `${path} has format version ${String(header?.formatVersion)}, which this release does not know. Use a newer bench406.`,
      );
    }
    return header;
  }

  append(...entries: JournalEntry[]): void {
    (this.journal ??= new Journal(this.file(FILES.journal))).append(...entries);
  }

  replay(options?: { withBursts: boolean }): Replay {
    const path = this.file(FILES.journal);
    if (!existsSync(path)) throw new InputError(`${path} is missing. Restore the run folder from a copy.`);
    return replay(this.readHeader(), readJournal(path), options);
  }

  /** Copies a user's file into inputs/ and returns the copy's name. A changed file never replaces its earlier copy. */
  keepInput(path: string): string {
    let content: Buffer;
    try {
      content = readFileSync(path);
    } catch (error) {
      throw unreadable(error, path, 'file');
    }
    const [stem, extension] = [basename(path, extname(path)), extname(path)].map((part) =>
      part.replace(/[\p{Cc}\\]/gu, '_'),
    );
    for (let copy = 1; ; copy++) {
      const name = `inputs/${stem}${copy > 1 ? `-${copy}` : ''}${extension}`;
      if (!existsSync(this.file(name))) writeDurably(this.file(name), content);
      if (readFileSync(this.file(name)).equals(content)) return name;
    }
  }

  /** What a crash left half written under a temporary name. */
  removePartialFiles(): void {
    for (const name of listFiles(this.path)) if (isPartial(name)) rmSync(this.file(name));
  }

  get sealed(): boolean {
    return existsSync(this.file(FILES.manifest));
  }

  /** Writes the manifest if there is none, and returns its digest. */
  seal(): string {
    if (!this.sealed)
      writeManifest(this.file(FILES.manifest), digestsOf(this.path, listFiles(this.path).filter(isEvidence)));
    return sha256OfFile(this.file(FILES.manifest));
  }

  /** Nothing new may be built on evidence that was altered: a new manifest or report would hide it. */
  requireIntact(): void {
    const [first] = checkDigests(this.path, readManifest(this.file(FILES.manifest)));
    if (first) {
      throw new InputError(
        `${this.file(first.file)} ${first.problem}. "bench406 verify" lists all; restore them from a copy.`,
      );
    }
  }

  /** Opens a finished run for more steps. */
  unseal(): void {
    this.requireIntact();
    rmSync(this.file(FILES.manifest), { force: true });
  }
}
