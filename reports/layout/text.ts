import type { Font } from 'fontkit';
import { LineBreaker } from 'linebreak';
import { glyphOf } from './fonts.js';
import type { Face, TextStyle } from './theme.js';

/** More than fills a page. */
const MAX_CHARACTERS = 12_000;
/** A column exactly as wide as its text must hold it, whatever the rounding. */
const SLACK = 0.01;
const UNIT = /^(%|°C|(dB[mic]?|[kM]?Hz|[mµ]?s|h|min|m|rad|pp[bm]|bit|chips?)\b)/;

/** A stretch of one line in one font; its width is in ems. */
export interface Run {
  font: Font;
  text: string;
  width: number;
}

function codeOf(character: string): string {
  return `[U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
}

/** Any text as it can be printed. A character that no font has shows as its code, so that nothing is lost. */
export function printable(text: string, face: Face): string {
  if (text.length <= MAX_CHARACTERS && /^[ -~]*$/.test(text)) return text;
  return (text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS)}…` : text)
    .normalize('NFC')
    .replace(/[\r\n\u0085\u2028\u2029]+/g, '\n')
    .replace(/[^\P{Cc}\n]/gu, ' ')
    .replace(/\p{Cf}|\p{Variation_Selector}/gu, '')
    .replace(/(\p{M}{3})\p{M}+/gu, '$1')
    .replace(/[^\n -~]/gu, (character) => (glyphOf(character, face) ? character : codeOf(character)))
    .trim();
}

/** Of printable text. */
export function widthOf(line: string, style: TextStyle): number {
  let ems = 0;
  for (const character of line) ems += glyphOf(character, style.face)?.width ?? 0;
  return ems * style.size;
}

export function runsOf(line: string, face: Face): Run[] {
  const runs: Run[] = [];
  for (const character of line) {
    const glyph = glyphOf(character, face);
    if (glyph === null) continue;
    const last = runs.at(-1);
    if (last?.font === glyph.font) {
      last.text += character;
      last.width += glyph.width;
    } else runs.push({ font: glyph.font, text: character, width: glyph.width });
  }
  return runs;
}

/** The pieces between which a line may break: where Unicode allows it, but not within `C/S` or `35 dBm`. */
function piecesOf(paragraph: string): string[] {
  const pieces: string[] = [];
  for (const { substring } of new LineBreaker(paragraph)) {
    const before = pieces.at(-1) ?? '';
    const joined = /\b\w{1,4}\/$|[<>≤≥] $/.test(before) || (/\d $/.test(before) && UNIT.test(substring));
    if (joined) pieces[pieces.length - 1] += substring;
    else pieces.push(substring);
  }
  return pieces;
}

function wrapParagraph(paragraph: string, style: TextStyle, width: number): string[] {
  if (widthOf(paragraph, style) <= width) return [paragraph];
  const lines = [''];
  let used = 0;
  for (const piece of piecesOf(paragraph)) {
    // A word wider than the column, such as a digest, breaks anywhere.
    for (const part of widthOf(piece.trimEnd(), style) > width ? piece : [piece]) {
      if (used > 0 && used + widthOf(part.trimEnd(), style) > width) {
        lines.push('');
        used = 0;
      }
      lines[lines.length - 1] += part;
      used += widthOf(part, style);
    }
  }
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}

/** Printable lines no wider than `width`. Text beyond `maxLines` gives way to an ellipsis. */
export function wrap(text: string, style: TextStyle, width: number, maxLines = Infinity): string[] {
  const lines = printable(text, style.face)
    .split('\n')
    .flatMap((paragraph) => wrapParagraph(paragraph, style, width + SLACK));
  if (lines.length <= maxLines) return lines;
  const last = [...lines[maxLines - 1]];
  while (last.length > 0 && widthOf(`${last.join('')}…`, style) > width) last.pop();
  return [...lines.slice(0, maxLines - 1), `${last.join('')}…`];
}

/** The width that the text takes if nothing wraps it. */
export function naturalWidth(text: string, style: TextStyle): number {
  const lines = printable(text, style.face).split('\n');
  return Math.max(...lines.map((line) => widthOf(line, style)));
}
