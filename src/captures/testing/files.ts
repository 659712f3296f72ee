import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratch } from '../../../tests/support/cli.js';
import { openRecordings } from '../open.js';
import { type ReadOptions, readSamples, type SampleStream } from '../recording.js';

/** Writes files into a new folder, and returns the path of the first. */
export function save(files: Record<string, Buffer | string>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

/** Saves files, and opens the first. */
export async function open(files: Record<string, Buffer | string>, options: ReadOptions = {}) {
  const file = await openRecordings(save(files), options);
  onTestFinished(file.close);
  const [recording] = file.recordings;
  const streams = recording.parts as SampleStream[];
  const values = (index = 0) => [...readSamples(streams[index], 0, 1e5)];
  return { ...recording, recordings: file.recordings, streams, stream: streams[0], values };
}
