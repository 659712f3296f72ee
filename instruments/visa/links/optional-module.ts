import { BenchError, messageOf } from '../../../src/errors.js';

/** Native modules load only when a resource needs them, and may be absent. */
export async function loadOptional<T>(name: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const cause = messageOf(error).split('\n')[0];
    throw new BenchError(
      `this kind of resource needs the optional package ${name}, which did not load (${cause}). Run "npm install --include=optional" in the bench406 folder.`,
    );
  }
}
