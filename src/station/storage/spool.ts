import { accessSync, constants, mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, codeOf, messageOf } from '../../errors.js';
import { writeDurably } from '../../record/durable.js';
import type { MeasuredUnit } from '../unit.js';

const SUFFIX = '.unit.json';

/** Measured units on the station's own disk, a file each, until the database has them. */
export class Spool {
  constructor(readonly folder: string) {
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
    } catch (error) {
      throw new InputError(
        `The spool folder cannot be written: ${messageOf(error)}. Name another with --spool.`,
      );
    }
  }

  /** Returns the entry's name. Names sort by the time of the test. */
  add(unit: MeasuredUnit): string {
    const name = `${unit.record.finishedAt.replace(/\D/g, '')}-${unit.key}${SUFFIX}`;
    writeDurably(join(this.folder, name), JSON.stringify(unit));
    return name;
  }

  /** Oldest first. */
  names(): string[] {
    try {
      return readdirSync(this.folder)
        .filter((name) => name.endsWith(SUFFIX))
        .sort();
    } catch {
      // `add` reports a folder that has gone, and the database may still take the unit.
      return [];
    }
  }

  /** Null if another station on this computer has just stored it. A damaged file is set aside, so that it holds up no other. */
  read(name: string, onDamage: (path: string) => void): MeasuredUnit | null {
    const path = join(this.folder, name);
    try {
      const unit = JSON.parse(readFileSync(path, 'utf8')) as MeasuredUnit | null;
      if (unit?.formatVersion === 1 && Array.isArray(unit.record?.results)) return unit;
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return null;
      if (!(error instanceof SyntaxError)) throw error;
    }
    renameSync(path, `${path}.damaged`);
    onDamage(`${path}.damaged`);
    return null;
  }

  remove(name: string): void {
    rmSync(join(this.folder, name), { force: true });
  }
}
