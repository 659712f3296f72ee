import type { Result, ResultVerdict, Verdict } from '../../src/standards/result.js';
import type { Sheet } from '../layout/sheet.js';
import type { StyledCell } from '../layout/table.js';
import { wrap } from '../layout/text.js';
import { COLORS, lineHeight, PAGE, STYLES, TEXT_WIDTH, type TextStyle } from '../layout/theme.js';
import { counted } from '../wording.js';

/** A sign and a word carry each verdict; colour only repeats it. */
const MARKS: Record<ResultVerdict | Verdict, StyledCell & { color: string }> = {
  pass: { text: '✓ Pass', color: COLORS.pass },
  fail: { text: '✗ FAIL', color: COLORS.fail, face: 'bold' },
  incomplete: { text: '○ Incomplete', color: COLORS.caution },
  'not-measured': { text: '○ Not measured', color: COLORS.caution },
  'not-applicable': { text: 'Not applicable', color: COLORS.muted },
};
const SHADES = { pass: COLORS.passShade, fail: COLORS.failShade, incomplete: COLORS.cautionShade };

export const MARGINAL = '△';
export const BY_URGENCY: ResultVerdict[] = ['fail', 'not-measured', 'pass', 'not-applicable'];

export function worstVerdict(results: Result[]): ResultVerdict {
  return BY_URGENCY.find((verdict) => results.some((result) => result.verdict === verdict)) ?? 'not-measured';
}

export function verdictCell(verdict: ResultVerdict | Verdict): StyledCell {
  return MARKS[verdict];
}

export function resultCell({ verdict, marginal }: Result): StyledCell {
  if (!marginal) return MARKS[verdict];
  const color = verdict === 'fail' ? COLORS.fail : COLORS.caution;
  return { ...MARKS[verdict], text: `${MARKS[verdict].text} ${MARGINAL}`, color };
}

export function failingCell(text: string): StyledCell {
  return { text: `✗\u00a0${text}`, face: 'bold', color: COLORS.fail, shade: COLORS.failShade };
}

export function rowShade(verdict: ResultVerdict): string | undefined {
  return verdict === 'fail' ? COLORS.failShade : undefined;
}

/** `25 results: 23 passed (1 marginal), 2 failed`. */
export function tally(results: Result[]): string {
  const count = (verdict: ResultVerdict, words: string): string[] => {
    const found = results.filter((result) => result.verdict === verdict);
    const marginal = found.filter((result) => result.marginal).length;
    return found.length === 0
      ? []
      : [`${found.length} ${words}${marginal > 0 ? ` (${marginal} marginal)` : ''}`];
  };
  const parts = [
    ...count('fail', 'failed'),
    ...count('not-measured', 'not measured'),
    ...count('pass', 'passed'),
    ...count('not-applicable', 'not applicable'),
  ];
  return results.length === 0 ? 'No results' : `${counted(results.length, 'result')}: ${parts.join(', ')}`;
}

export function drawVerdictBox(sheet: Sheet, verdict: Verdict, headline: string, statement: string): void {
  const { text, color } = MARKS[verdict];
  const word: TextStyle = { face: 'bold', size: verdict === 'incomplete' ? 17 : 24, color };
  const place = { x: PAGE.left + 160, width: TEXT_WIDTH - 172 };
  const headlines = wrap(headline, STYLES.label, place.width, 2);
  const lines = wrap(statement, STYLES.body, place.width, 8);
  const textHeight = (headlines.length + lines.length) * lineHeight(STYLES.body) + 3;
  const height = Math.max(54, textHeight + 20);
  sheet.reserve(height);
  sheet.pdf.rect(PAGE.left, sheet.y, TEXT_WIDTH, height).lineWidth(1.2).fillAndStroke(SHADES[verdict], color);
  sheet.line(text.toUpperCase(), word, PAGE.left + 80, sheet.y + height / 2 - word.size * 0.64, 'center');
  const y = sheet.y + (height - textHeight) / 2;
  sheet.lines(lines, STYLES.body, {
    ...place,
    y: y + 3 + sheet.lines(headlines, STYLES.label, { ...place, y }),
  });
  sheet.y += height + 12;
}
