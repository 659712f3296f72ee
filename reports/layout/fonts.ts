import { createRequire } from 'node:module';
import { openSync, type Font } from 'fontkit';
import type { Face } from './theme.js';

const REGULAR = 'dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf';
const CHINESE = '@expo-google-fonts/noto-sans-sc/400Regular/NotoSansSC_400Regular.ttf';

/** In the order of preference. A file is opened only when those before it lack a character. */
const FILES: Record<Face, string[]> = {
  regular: [REGULAR, CHINESE],
  bold: [
    'dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf',
    REGULAR,
    '@expo-google-fonts/noto-sans-sc/700Bold/NotoSansSC_700Bold.ttf',
  ],
  mono: ['dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf', REGULAR, CHINESE],
};

export interface Glyph {
  font: Font;
  /** In ems. */
  width: number;
}

const fonts = new Map<string, Font>();
const glyphs: Record<Face, Map<string, Glyph | null>> = {
  regular: new Map(),
  bold: new Map(),
  mono: new Map(),
};

function open(file: string): Font {
  const font = fonts.get(file) ?? (openSync(createRequire(import.meta.url).resolve(file)) as Font);
  fonts.set(file, font);
  return font;
}

function find(codePoint: number, face: Face): Glyph | null {
  const file = FILES[face].find((candidate) => open(candidate).hasGlyphForCodePoint(codePoint));
  if (file === undefined) return null;
  const font = open(file);
  return { font, width: font.glyphForCodePoint(codePoint).advanceWidth / font.unitsPerEm };
}

/** Null if no font has the character. */
export function glyphOf(character: string, face: Face): Glyph | null {
  let glyph = glyphs[face].get(character);
  if (glyph === undefined) {
    glyph = find(character.codePointAt(0) ?? 0, face);
    glyphs[face].set(character, glyph);
  }
  return glyph;
}
