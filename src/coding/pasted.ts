import { InputError } from '../errors.js';

/** Spaces, dashes and the like between groups of digits; quotes and invisible marks that come along in a copy. */
const SEPARATOR = /[\s\p{Pd}\p{Cf}−_:.,;"'“”‘’]/u;

/** What is typed or scanned in place of each digit: Latin, Cyrillic and Greek. */
const LOOK_ALIKES = {
  0: 'OОΟØ',
  1: 'IL|ІΙ',
  2: 'Z',
  3: 'З',
  5: 'S',
  6: 'Gб',
  A: 'АΑ',
  B: 'ВΒ',
  C: 'СϹ',
  E: 'ЕΕ',
};

function likelyDigit(character: string): string | undefined {
  const forms = [character, character.toUpperCase()];
  return Object.entries(LOOK_ALIKES).find(([, alikes]) => forms.some((form) => alikes.includes(form)))?.[0];
}

function nameOf(character: string): string {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[a-z]/i.test(character)) return `the letter ${character}`;
  if (/\p{Script=Cyrillic}/u.test(character)) return `the Cyrillic letter ${character} (${code})`;
  if (/\p{Script=Greek}/u.test(character)) return `the Greek letter ${character} (${code})`;
  return /\p{C}/u.test(character) ? code : `"${character}"`;
}

const NAMED_AT_MOST = 4;

/** The hex digits (or bits) in pasted text, in upper case. It names a stray character but never guesses for the user. */
export function digitsOf(text: string): string {
  const kept = [...text]
    // Full-width digits come from Chinese and Japanese keyboards.
    .map((character) => (/[！-～]/.test(character) ? character.normalize('NFKC') : character))
    .join('')
    .replace(/(?<![\p{L}\d])(0x|0b(?=[01\s_]{60,}$))/giu, '  ');
  const found = [...kept]
    .map((character, index) => ({ character, position: index + 1 }))
    .filter(({ character }) => !SEPARATOR.test(character));
  const strays = found.filter(({ character }) => !/[\da-f]/i.test(character));
  if (strays.length === 0) return found.map(({ character }) => character.toUpperCase()).join('');

  const named = strays.slice(0, NAMED_AT_MOST).map(({ character, position }) => {
    const digit = likelyDigit(character);
    const mend = digit === undefined ? '' : `, probably for ${digit === '0' ? '0 (zero)' : digit}`;
    return `position ${position} has ${nameOf(character)}${mend}`;
  });
  if (strays.length > NAMED_AT_MOST) named.push(`and ${strays.length - NAMED_AT_MOST} more`);
  const mendable = strays.every(({ character }) => likelyDigit(character) !== undefined);
  const mended = found.map(({ character }) => likelyDigit(character) ?? character.toUpperCase()).join('');
  const advice = mendable ? `Did you mean ${mended}?` : 'Hex has only 0-9 and A-F.';
  throw new InputError(`This is not hex: ${named.join('; ')}. ${advice}`);
}
