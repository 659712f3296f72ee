import { InputError } from '../errors.js';
import type { Position } from './message.js';
import { AXES, type Axis } from './position.js';

const FORMS = `Write it as 43.7322, -0.9811 or 43°43'56"N 0°58'52"W, or give an NMEA GGA, RMC, GLL or GNS sentence.`;

/** Where the latitude starts in a sentence, and the field that tells of no fix (IEC 61162-1). */
const SENTENCES: Record<string, { start: number; status: number; noFix: RegExp } | undefined> = {
  GGA: { start: 2, status: 6, noFix: /^0$/ },
  RMC: { start: 3, status: 2, noFix: /^V$/ },
  GLL: { start: 1, status: 6, noFix: /^V$/ },
  GNS: { start: 2, status: 6, noFix: /^N+$/ },
};

/** Decimal degrees, degrees and minutes with or without seconds, or NMEA. Without letters, latitude comes first. */
export function parsePosition(text: string): Position {
  try {
    const tidy = text.replace(/[º˚°]/g, ' ° ').normalize('NFKC').replace(/[−–]/g, '-').trim();
    return tidy.startsWith('$') ? fromSentence(tidy) : fromAngles(tidy.toUpperCase());
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    throw new InputError(`Cannot read the position ${JSON.stringify(text)}: ${cause.message}`);
  }
}

export function checkedPosition(position: Position): Position {
  for (const axis of ['latitude', 'longitude'] as const) {
    const { maximum } = AXES[axis];
    if (!(Math.abs(position[axis]) <= maximum)) {
      throw new InputError(
        `A ${axis} must be from -${maximum} to ${maximum} degrees, not ${position[axis]}.`,
      );
    }
  }
  return position;
}

function fromSentence(sentence: string): Position {
  const [body, checksum] = sentence.slice(1).split('*');
  const sum = [...body].reduce((total, character) => total ^ character.charCodeAt(0), 0);
  if (checksum !== undefined && parseInt(checksum, 16) !== sum) {
    throw new InputError('its checksum does not match. Copy the sentence again.');
  }
  const fields = body.toUpperCase().split(',');
  const layout = SENTENCES[fields[0].slice(-3)];
  if (!layout) throw new InputError(`this kind of sentence holds no position. ${FORMS}`);
  const angles = fields.slice(layout.start, layout.start + 4);
  if (layout.noFix.test(fields[layout.status] ?? '') || angles.includes('')) {
    throw new InputError('the receiver had no fix. Give a sentence from after the fix.');
  }
  const position = fromNmeaAngles(angles.join(','));
  if (!position) throw new InputError(`its angles are not in the form ddmm.mmm,N,dddmm.mmm,E.`);
  return position;
}

function fromNmeaAngles(text: string): Position | null {
  const match = /^(\d\d)(\d\d(?:\.\d+)?)[\s,]*([NS])[\s,]*(\d{3})(\d\d(?:\.\d+)?)[\s,]*([EW])$/.exec(text);
  return match && fromAngles(match.slice(1).join(' '));
}

function fromAngles(text: string): Position {
  const nmea = fromNmeaAngles(text);
  if (nmea) return nmea;
  const halves = splitAngles(withDecimalPoints(text));
  const lettered = halves.filter((half) => /[NSEW]/.test(half));
  if (halves.length !== 2 || lettered.length === 1)
    throw new InputError(`it needs one latitude and one longitude. ${FORMS}`);
  if (/[EW]/.test(halves[0])) halves.reverse();
  return checkedPosition({
    latitude: angleOf(halves[0], 'latitude'),
    longitude: angleOf(halves[1], 'longitude'),
  });
}

/** A comma between digits is a decimal comma if something else parts the two angles. */
function withDecimalPoints(text: string): string {
  const pointed = text.replace(/(?<=\d),(?=\d)/g, '.');
  const lettered = /[NSEW]/.test(text);
  const parted = /[;/]|,\s/.test(text) || /^\S+,\S+\s+\S+,\S+$/.test(text);
  return !text.includes('.') && (lettered || parted) ? pointed : text;
}

function splitAngles(text: string): string[] {
  if (/^[NSEW]/.test(text)) return text.split(/(?=[NSEW])/);
  if (/[NSEW]/.test(text)) return text.split(/(?<=[NSEW])/);
  if (/[,;/]/.test(text)) return text.split(/[,;/]/);
  return text.includes('°') ? text.split(/\s(?=[+-]?[\d.]+\s+°)/) : text.split(/\s+/);
}

function angleOf(text: string, axis: Axis): number {
  const [positive, negative] = AXES[axis].hemispheres;
  const lettered = text.includes(positive) || text.includes(negative);
  const numbers = text
    .replace(new RegExp(`[${positive}${negative}°'"′’‘”“:,;/]`, 'g'), ' ')
    // Navigators write 43-43.9N.
    .replace(/(?<=\d)-(?=\d)/g, ' ')
    .trim();
  const match = /^([+-]?)((?:\d+\s+){0,2}\d+(?:\.\d+)?)$/.exec(numbers);
  if (!match || (lettered && match[1] === '-')) throw new InputError(`its ${axis} is not clear. ${FORMS}`);
  const [degrees, minutes = 0, seconds = 0] = match[2].split(/\s+/).map(Number);
  if (minutes >= 60 || seconds >= 60)
    throw new InputError(`the minutes and seconds of its ${axis} must be below 60.`);
  const size = degrees + minutes / 60 + seconds / 3600;
  return match[1] === '-' || text.includes(negative) ? 0 - size : size;
}
