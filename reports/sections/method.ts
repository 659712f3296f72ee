import type { RunRecord } from '../../src/record/record.js';
import type { Limit } from '../../src/standards/result.js';
import { formatExact, formatLimit, formatValue } from '../format.js';
import { distinct, groupBy } from '../group.js';
import { drawFacts, type Fact } from '../layout/facts.js';
import type { Section } from '../layout/outline.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable } from '../layout/table.js';
import { STYLES } from '../layout/theme.js';
import { fixed, withUnit } from '../numbers.js';
import { burstNumbers, capitalised, counted, fraction, sentence } from '../wording.js';

const MOST_NOTES = 20;
const METHOD_LIMITS = ['repetitionMean', 'repetitionDeviation'];

function clockAssumption({ setup: { untrustedClock: clock } }: RunRecord): string | null {
  if (clock === null) return null;
  const drift =
    clock.maxDriftPpbPerMin === null
      ? 'its drift is unknown'
      : `it drifts by at most ${clock.maxDriftPpbPerMin} ppb/min`;
  return (
    `${clock.declared ? 'Declared by the user' : 'Assumed'}: it is off by at most ${fraction(clock.maxError)}; ${drift}. ` +
    'A result that such a clock could turn either way is reported as not measured.'
  );
}

function setupFacts(record: RunRecord): Fact[] {
  const { source, pathLossDb, shielded, equipment } = record.setup;
  if (source === 'recording') {
    return [
      ['Source', 'Recordings; no instrument was driven'],

      ['Receiver’s clock', clockAssumption(record)],
    ];
  }
  return [
    [
      'Path loss',
      pathLossDb === null
        ? 'Not stated'
        : `${formatValue(pathLossDb, 'dB')} at the beacon’s channel, included in every level`,
    ],
    [
      'Shielding',
      shielded ? 'The beacon was declared to be shielded' : 'The beacon was not declared to be shielded',
    ],
    [
      'Connections',
      equipment.flatMap(({ model, resource }) => (resource ? `${model}: ${resource}` : [])).join('\n'),
    ],
    ['Frequency reference', clockAssumption(record)],
  ];
}

function drawAssumptions(sheet: Sheet, record: RunRecord): void {
  drawFacts(sheet, setupFacts(record));
  const noted = groupBy(
    record.bursts.flatMap(({ notes }, index) => notes.map((note) => ({ note, index }))),
    ({ note }) => note,
  );
  const notes = [...noted]
    .slice(0, MOST_NOTES)
    .map(([note, group]) => `${burstNumbers(group.map(({ index }) => index))}: ${note}`);
  if (noted.size > MOST_NOTES)
    notes.push(`${counted(noted.size - MOST_NOTES, 'further note')} on single bursts: see record.json`);
  for (const note of distinct([...record.setup.notes, ...notes]))
    sheet.paragraph(sentence(note), STYLES.cell, '•');
}

function drawCrossChecks(sheet: Sheet, record: RunRecord): void {
  const checks = record.bursts.flatMap((burst) => burst.crossChecks ?? []);
  if (checks.length === 0) return;
  sheet.label('Cross-checks between instruments');
  drawTable(sheet, {
    columns: [
      { title: 'Instrument' },
      { title: 'Quantity' },
      { title: 'Readings', align: 'right' },
      { title: 'Largest difference', align: 'right' },
    ],
    rows: [...groupBy(checks, ({ instrument, quantity }) => `${instrument} ${quantity}`).values()].map(
      (group) => {
        const { instrument, quantity } = group[0];
        const largest = group.reduce((most, { difference }) => Math.max(most, Math.abs(difference)), 0);
        const unit = quantity.startsWith('frequency') ? 'Hz' : quantity === 'power' ? 'dB' : '';
        return [
          capitalised(instrument),
          quantity,
          group.length.toLocaleString('en'),
          withUnit(fixed(largest, 3), unit),
        ];
      },
    ),
  });
}

function limitLines(record: RunRecord, limits: [id: string, limit: Limit | undefined][]): string {
  return limits
    .flatMap(([id, limit]) => {
      const result = record.results.find((candidate) => candidate.id === id && candidate.limit !== null);
      return result ? [`${result.title}: ${formatLimit(limit ?? result.limit, result.unit)}`] : [];
    })
    .join('\n');
}

function firstGenerationMethod(record: RunRecord): Fact[] {
  const { method, methodLimits } = record.judging;
  const time = (seconds: number): string => formatExact(seconds, 's');
  return [
    [
      'Gate S1',
      `${time(method.s1LengthS)}, from ${time(method.s1DelayS)} after the 90 % power point. The nominal frequency is its mean over the bursts.`,
    ],
    [
      'Gates S2 and S3',
      `S2 is the ${method.gateBits} bits from the start of bit ${method.s2FirstBit}; S3 is the next ${method.gateBits}.`,
    ],
    ['Short-term stability', '√( Σ((S2 − S3) / S2)² / 2n ) over n = 18 bursts.'],
    [
      'Slope and residual',
      'The least-squares line of S2 against each burst’s time over 18 bursts, and the RMS about it. A longer series is judged on every sliding window of 18, and the worst is reported.',
    ],
    [
      'Power before a burst',
      `The highest mean over ${time(method.preBurstWindowS)} that ends ${time(method.preBurstGuardS)} or more before the 10 % power point.`,
    ],
    ['Spurious emissions', 'Peak hold over the burst; the 100 Hz filter is Gaussian.'],
    [
      'Limits of this method',
      limitLines(
        record,
        METHOD_LIMITS.map((id) => [id, methodLimits[id]]),
      ),
    ],
  ];
}

const SECOND_GENERATION_METHOD: Fact[] = [
  [
    'Error vector magnitude',
    'RMS over the despread symbols, with I and Q each scaled by its own mean, and the carrier followed over 166.7 ms.',
  ],
  ['Short-term stability', 'The greatest difference of frequency within any 166.7 ms of a burst.'],
  ['Chip rate variation', 'Twice the quadratic term of a fit to the chips’ timing.'],
  ['Spurious emissions', 'Averaged over the burst, with the mask centred on the measured carrier.'],
  ['Power between bursts', 'The highest mean over 1 ms, 25 ms or more from the burst.'],
];

export function methodSection(record: RunRecord): Section {
  const measured = record.bursts.find(({ values }) => Object.keys(values).length > 0);
  const tighter = limitLines(record, Object.entries(record.judging.limits));
  const parts: (Section | false)[] = [
    {
      title: 'Set-up and assumptions',
      draw(sheet) {
        drawAssumptions(sheet, record);
        drawCrossChecks(sheet, record);
      },
    },
    measured !== undefined && {
      title: 'This bench’s own method',
      keep: 160,
      draw(sheet) {
        sheet.paragraph(
          'The standard leaves parts of the method open. The choices made here are this bench’s own, and no requirement of the standard.',
        );
        drawFacts(
          sheet,
          measured.generation === 1 ? firstGenerationMethod(record) : SECOND_GENERATION_METHOD,
        );
      },
    },
    tighter !== '' && {
      title: 'Limits set by the plan',
      draw: (sheet) => sheet.paragraph(`These apply where they are tighter than the standard’s.\n${tighter}`),
    },
  ];
  return { title: 'Method', parts: parts.filter((part) => part !== false) };
}
