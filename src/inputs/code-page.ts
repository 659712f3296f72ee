import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';
import { InputError } from '../errors.js';

interface CodePage {
  name: string;
  /** Whether the text reads as this code page's languages are written. */
  isPlausible(text: string, bytes: Uint8Array): boolean;
}

const SIGNS = '°±µ²·×№«»“”„‘’–—…©®™€§\u00a0';

function foreignWords(text: string): string[] {
  return (text.match(/[A-Za-z\u0080-\uffff]+/g) ?? [])
    .flatMap((run) => run.split(new RegExp(`[${SIGNS}]`)))
    .filter((word) => /[\u0080-\uffff]/.test(word));
}

/** The share of double bytes that are GB 2312's punctuation, Latin letters and everyday characters. */
function everydayChineseShare(bytes: Uint8Array): number {
  let everyday = 0;
  let pairs = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] < 0x80) continue;
    const [lead, trail] = [bytes[i], bytes[++i]];
    pairs++;
    if (trail >= 0xa1 && lead >= 0xa1 && lead <= 0xd7) everyday++;
  }
  return everyday / pairs;
}

const CODE_PAGES: CodePage[] = [
  {
    name: 'windows-1252',
    isPlausible: (text) =>
      foreignWords(text).every(
        (word) =>
          /^\p{Script=Latin}+$/u.test(word) &&
          (/[A-Za-z]/.test(word) || word.length === 1) &&
          !/[^A-Za-z]{3}/.test(word),
      ),
  },
  {
    name: 'windows-1251',
    isPlausible: (text) =>
      foreignWords(text).every((word) => /^([А-ЯЁЄІЇҐ]+|[А-ЯЁЄІЇҐ]?[а-яёєіїґ]+)$/.test(word)),
  },
  { name: 'GBK', isPlausible: (_, bytes) => everydayChineseShare(bytes) >= 0.75 },
];

/** Text that is not Unicode does not say its code page. It is read only if just one reading makes sense. */
export function decodeCodePage(bytes: Uint8Array, name: string): string {
  // Loaded here, so that reading UTF-8 never pays for the tables.
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof iconvLite;
  const readings = CODE_PAGES.map((page) => ({
    page,
    text: iconv.decode(Buffer.from(bytes), page.name),
  })).filter(({ page, text }) => !text.includes('\ufffd') && page.isPlausible(text, bytes));
  if (new Set(readings.map(({ text }) => text)).size === 1) {
    process.emitWarning(
      `${name} is not UTF-8 and was read as ${readings[0].page.name}. Check the names in it.`,
    );
    return readings[0].text;
  }
  const firstForeign = bytes.findIndex((byte) => byte >= 0x80);
  const line = bytes.subarray(0, firstForeign).filter((byte) => byte === 0x0a).length + 1;
  throw new InputError(
    `${name}, line ${line}: the text is not UTF-8, and its code page cannot be told for certain. Save the file as UTF-8.`,
  );
}
