import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Simulator } from '../../instruments/simulator/index.js';
import { simulatedBenchFile } from '../bench/simulated-bench.js';
import { codeOf, InputError, messageOf } from '../errors.js';

const MARK = '# Written by bench406 simulate, which replaces it at each start.\n';

/** Writes what `run` needs. It replaces the files of an earlier start, and never anybody else's. */
export function writeSimulatorFiles(folder: string, simulator: Simulator): string[] {
  const files = Object.entries({ 'bench.yaml': simulatedBenchFile(simulator.resources), ...simulator.files });
  const paths = files.map(([name]) => join(folder, name));
  try {
    const foreign = paths.find((path) => existsSync(path) && !readFileSync(path, 'utf8').startsWith(MARK));
    if (foreign) throw new InputError(`${foreign} is not the simulator's own. Give --out another folder.`);
    mkdirSync(folder, { recursive: true });
    for (const [index, [, text]] of files.entries()) writeFileSync(paths[index], MARK + text);
    return paths;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `Cannot write into ${folder} (${codeOf(error) ?? messageOf(error)}). Give --out another folder.`,
    );
  }
}
