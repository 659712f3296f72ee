import { registrationChecksum } from '../coding/checksums.js';
import type { Field, Finding, Message } from '../coding/message.js';
import { formatPosition } from '../coding/position.js';
import { columns } from './columns.js';

/** Longer runs of bits continue on the next line. */
const BITS_A_LINE = /.{1,24}/g;

export function breaksRules({ findings }: Message): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

function bitNumbers({ firstBit, lastBit }: Field | Finding): string {
  return firstBit === lastBit ? `${firstBit}` : `${firstBit}-${lastBit}`;
}

export function findingLine(finding: Finding): string {
  const { severity, firstBit, lastBit, text, clause } = finding;
  const place = `${firstBit === lastBit ? 'bit' : 'bits'} ${bitNumbers(finding)}`;
  return `${severity === 'error' ? 'ERROR' : severity}, ${place}: ${text} [${clause}]`;
}

function kindOf({ protocol, selfTest, testProtocol, cancellation }: Message): string {
  const marks = [
    testProtocol && 'test coding',
    selfTest && 'self-test',
    cancellation && 'cancellation',
  ].filter(Boolean);
  return marks.length > 0 ? `${protocol} (${marks.join(', ')})` : protocol;
}

function checksOf({ checks }: Message): string {
  const named = {
    'bit sync': checks.bitSync,
    'frame sync': checks.frameSync,
    'BCH-1': checks.bch1,
    'BCH-2': checks.bch2,
    BCH: checks.bch,
  };
  const made = Object.entries(named).filter(([, passed]) => passed !== null);
  return (
    made.map(([name, passed]) => `${name} ${passed ? 'good' : 'WRONG'}`).join(', ') ||
    'none: no BCH code was given'
  );
}

function heading(message: Message): string[][] {
  const { generation, hex, hexId, position, moffset } = message;
  const decimal = position && `${position.latitude.toFixed(5)}, ${position.longitude.toFixed(5)}`;
  const lines = {
    Message: hex,
    '23 Hex ID': hexId.length === 23 && hexId,
    '15 Hex ID': hexId.slice(0, 15),
    Checksum: generation === 1 && registrationChecksum(hexId),
    Protocol: kindOf(message),
    Country: `${message.countryCode} ${message.country ?? '(not assigned)'}`,
    Position: position && `${formatPosition(position)} (${decimal})`,
    Moffset: moffset !== undefined && `${moffset} min`,
    Checks: checksOf(message),
  };
  return Object.entries(lines).flatMap(([name, text]) => (text ? [[name, text]] : []));
}

function fieldRows(field: Field): string[][] {
  const [first, ...rest] = field.bits.match(BITS_A_LINE) ?? [];
  return [
    [bitNumbers(field), field.label, field.id, first ?? '', field.meaning],
    ...rest.map((bits) => ['', '', '', bits, '']),
  ];
}

/** One message in full. The findings come last, where the eye is. */
export function messageText(message: Message): string {
  const fields = columns([
    ['Bits', 'Field', 'Id', 'Binary', 'Meaning'],
    ...message.fields.flatMap(fieldRows),
  ]);
  const verdict = breaksRules(message) ? 'FAIL: the coding rules are broken.' : 'No coding rule is broken.';
  return [columns(heading(message)), fields, [...message.findings.map(findingLine), verdict]]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** One message of a list: a line, and its findings below. */
export function messageSummary(message: Message): string {
  const { hexId, countryCode, country, position, findings } = message;
  const parts = [
    breaksRules(message) ? 'FAIL' : 'ok  ',
    hexId,
    `${countryCode} ${country ?? '(not assigned)'}`,
    kindOf(message),
  ];
  if (position) parts.push(formatPosition(position));
  return [parts.join('  '), ...findings.map((finding) => `    ${findingLine(finding)}`)].join('\n');
}
