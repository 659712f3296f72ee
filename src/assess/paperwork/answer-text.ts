import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { fold } from '../../inputs/names.js';
import { unreadable } from '../../inputs/text.js';
import type { ChecklistItem } from '../../standards/checklists/item.js';
import type { ChecklistAnswer } from '../paperwork.js';

// The parts of an answer as people write them, in a file or at the prompt.

const WORDS: Record<ChecklistAnswer['answer'], string[]> = {
  pass: ['pass', 'passed', 'p', 'yes', 'ok', '合格'],
  fail: ['fail', 'failed', 'f', 'no', '不合格'],
  'not-applicable': ['notapplicable', 'na', '不适用'],
};

export function parseAnswer(text: string): ChecklistAnswer['answer'] {
  // "pass?" is a doubt, and no answer.
  const word = /[?？]/.test(text) ? '' : fold(text);
  const answer = (Object.keys(WORDS) as ChecklistAnswer['answer'][]).find((key) => WORDS[key].includes(word));
  if (!answer) throw new InputError(`"${text}" is no answer. Write pass, fail or n/a.`);
  return answer;
}

/** `read` gives the written number in a unit. */
export function valueFor({ figure }: ChecklistItem, read: (unit: string) => number): number {
  if (!figure) throw new InputError('this item takes no value. Move it to the comment.');
  const value = read(figure.unit);
  // Every limit but a temperature's is on a magnitude, and a minus would slip under it.
  if (value < 0 && figure.unit !== '°C') throw new InputError(`${value} is negative. Give the magnitude.`);
  return value;
}

/** The absolute path of a photo that exists. Quotes come with a path that is dragged into a terminal. */
export function findPhoto(written: string, folder: string): string {
  const name = written.trim().replace(/^(["'])(.*)\1$/, '$2');
  const path = resolve(folder, name.replaceAll('\\ ', ' ').replaceAll('\\', '/'));
  try {
    if (statSync(path).isFile()) return path;
  } catch (error) {
    throw unreadable(error, path, 'photo');
  }
  throw new InputError(`The photo ${path} is no file. Name each photo by itself.`);
}
