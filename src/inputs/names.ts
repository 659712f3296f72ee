/** A key or header without what people vary: letter case, spaces, dashes, underscores. */
export function fold(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The name that `written` is most likely a slip for. */
export function nearestName(written: string, names: readonly string[]): string | undefined {
  const folded = fold(written).slice(0, 64);
  const [best] = names
    .map((name) => ({ name, slips: editDistance(folded, fold(name)) }))
    .sort((a, b) => a.slips - b.slips);
  return best && best.slips <= Math.max(2, folded.length / 3) ? best.name : undefined;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}
