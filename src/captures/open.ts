import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { InputError } from '../errors.js';
import { readArchive } from './archive.js';
import { type ByteSource, openBytes, spool } from './byte-source.js';
import { hintsFromName } from './file-name.js';
import { readRaw } from './raw.js';
import type { ReadOptions, Recording } from './recording.js';
import { readSigmfMeta } from './sigmf-meta.js';
import { openSigmfData, readSigmf } from './sigmf.js';
import { isTar } from './tar.js';
import { isWav } from './wav-header.js';
import { readWav } from './wav.js';

/** A file's recordings: one, but for an archive of several. Their samples can be read until it is closed. */
export interface OpenFile {
  name: string;
  recordings: Recording[];
  close(): void;
}

const TEXT_EXTENSIONS = ['.csv', '.tsv', '.txt'];
const COMPRESSED = /^(1f8b08|504b0304|fd377a585a00|28b52ffd|425a68..3141)/;
const COMPRESSED_AUDIO = /^(ID3|OggS|fLaC|.{4}ftyp)/s;

/** The file that stands for a recording: SigMF may be named by its samples or its base name too. */
export function mainFileOf(path: string): string {
  const metaPath = `${path.replace(/\.sigmf-data$/i, '')}.sigmf-meta`;
  return (/\.sigmf-data$/i.test(path) || !existsSync(path)) && existsSync(metaPath) ? metaPath : path;
}

/** Opens a recording of any kind; `-` is standard input. */
export async function openRecordings(path: string, options: ReadOptions): Promise<OpenFile> {
  const opened: ByteSource[] = [];
  const keep = (source: ByteSource): ByteSource => opened[opened.push(source) - 1];
  const close = (): void => opened.splice(0).forEach((source) => source.close());
  try {
    const source = keep(openBytes(path));
    return { name: source.name, recordings: await readAny(path, source, keep, options), close };
  } catch (error) {
    close();
    throw error;
  }
}

async function readAny(
  path: string,
  source: ByteSource,
  keep: (source: ByteSource) => ByteSource,
  options: ReadOptions,
): Promise<Recording[]> {
  const head = Buffer.from(source.read(0, 512));
  const extension = extname(path).toLowerCase();
  const hints = hintsFromName(path);
  if (head.length === 0) throw new InputError(`${source.name} is empty. Copy or record it again.`);
  if (extension === '.sigmf-meta') {
    const meta = readSigmfMeta(source);
    return [readSigmf(meta, keep(openSigmfData(path, meta)), options)];
  }
  if (isWav(head)) return [readWav(source, hints, options)];
  if (isTar(head)) return readArchive(source.size === null ? keep(spool(source)) : source, options);
  const raw = (options.format ?? hints.format) !== undefined;
  if (TEXT_EXTENSIONS.includes(extension) || (!raw && looksLikeText(head))) {
    // Loaded here, since only text needs the CSV parser.
    const { readTextRecording } = await import('./text-recording.js');
    return [readTextRecording(source, options)];
  }
  if (!raw) refuseKnownMistakes(source.name, extension, head);
  return [readRaw(source, hints, options)];
}

/** Lines that are mostly plain characters, in any of the encodings that `decodeText` reads. */
function looksLikeText(head: Buffer): boolean {
  const text = head.toString('latin1').replaceAll('\0', '');
  const plain = text.replace(/[^\t\r\n -~]/g, '').length;
  return /[\r\n]/.test(text) && text.length > head.length / 3 && plain > 0.8 * text.length;
}

function refuseKnownMistakes(name: string, extension: string, head: Buffer): void {
  if (COMPRESSED.test(head.toString('hex', 0, 8))) {
    throw new InputError(`${name} is compressed, or is a workbook. Unpack it first, or save it as CSV.`);
  }
  if (COMPRESSED_AUDIO.test(head.toString('latin1', 0, 8))) {
    throw new InputError(`${name} is compressed audio. Convert it to WAV.`);
  }
  if (['.wav', '.sigmf', '.tar'].includes(extension)) {
    throw new InputError(
      `${name} is cut off, or does not begin as a ${extension} file does. Copy it again; if it is raw I/Q, give --format.`,
    );
  }
  if (extension === '.sigmf-data') {
    throw new InputError(
      `${name} has no .sigmf-meta file beside it. Put that there, or give --format and --sample-rate.`,
    );
  }
}
