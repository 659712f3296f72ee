/** Values reach `encode` from programs, flags and files, so a number may be text and text a number. */

export function asText(value: unknown): string {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value).normalize('NFKC').trim() : '';
}

/** NaN if it is none. */
export function asNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  const text = asText(value).replace('−', '-');
  return /^([+-]?\d+(\.\d+)?|0x[\da-f]+|0b[01]+)$/i.test(text) ? Number(text) : NaN;
}

/** Whether the value asks for a field's "not available" code. NONE in capitals is a call sign. */
export function isNone(value: unknown): boolean {
  return value === null || /^([Nn]one|null)$/.test(asText(value));
}

/** Names compare without letter case, spaces, brackets and dashes. */
export function sameName(a: unknown, b: unknown): boolean {
  const [first, second] = [a, b].map((name) =>
    asText(name)
      .toLowerCase()
      .replace(/(?<=.)[\s()_-]/g, ''),
  );
  return first === second;
}
