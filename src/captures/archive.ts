import { posix } from 'node:path';
import { InputError } from '../errors.js';
import type { ByteSource } from './byte-source.js';
import { readIqTar } from './iq-tar.js';
import type { ReadOptions, Recording } from './recording.js';
import { readSigmfMeta } from './sigmf-meta.js';
import { readSigmf } from './sigmf.js';
import { listTar, type TarMember } from './tar.js';

/** The recordings of a .sigmf archive, or the one of an iq.tar. */
export async function readArchive(source: ByteSource, options: ReadOptions): Promise<Recording[]> {
  const members = listTar(source);
  const metas = members.filter(({ path }) => path.endsWith('.sigmf-meta'));
  if (metas.length > 0) return metas.map((meta) => readArchivedSigmf(meta, members, options));
  const xml = members.find(({ path }) => /\.xml$/i.test(path));
  if (xml) return [await readIqTar(xml, members, options)];
  throw new InputError(
    members.some(({ cutOff }) => cutOff)
      ? `${source.name} is cut off before the description of its samples. Copy it again.`
      : `${source.name} is an archive without SigMF or iq.tar metadata. Unpack it, and name the recordings.`,
  );
}

function readArchivedSigmf(member: TarMember, members: TarMember[], options: ReadOptions): Recording {
  const meta = readSigmfMeta(member.bytes);
  const dataPath =
    meta.dataset === undefined
      ? member.path.replace(/meta$/, 'data')
      : posix.join(posix.dirname(member.path), meta.dataset);
  const data = members.find(({ path }) => posix.normalize(path) === posix.normalize(dataPath));
  if (!data)
    throw new InputError(
      `${member.bytes.name} has no samples in the archive, which may be cut off. Copy it again.`,
    );
  const recording = readSigmf(meta, data.bytes, options);
  return data.cutOff ? { ...recording, cutOff: 'the archive ends inside its samples' } : recording;
}
