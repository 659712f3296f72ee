/** The line protocol of Prologix GPIB controllers: lines that start with ++ are for the adapter. */

/** The longest that the adapter waits for a byte from the bus. */
export const READ_TIMEOUT_MS = 3000;

export const SET_UP = [
  // Otherwise every change of address wears the adapter's EEPROM.
  '++savecfg 0',
  '++mode 1',
  '++auto 0',
  '++eos 3',
  '++eoi 1',
  '++eot_enable 0',
  `++read_tmo_ms ${READ_TIMEOUT_MS}`,
];

/** What ++ver answers, on originals and on the AR488. */
export const VERSION_LINE = /GPIB.*\bver/i;

export function addressCommand(primary: number, secondary: number | null): string {
  return secondary === null ? `++addr ${primary}` : `++addr ${primary} ${96 + secondary}`;
}

/** Unescaped, the adapter drops these characters, and 4.06E+8 would lose its sign. */
export function escapeData(text: string): string {
  return Array.from(text, (character) =>
    '\r\n\x1b+'.includes(character) ? `\x1b${character}` : character,
  ).join('');
}
