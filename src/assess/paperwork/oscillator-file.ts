import { parseTable, type Row } from '../../inputs/table.js';
import { readText } from '../../inputs/text.js';
import { BUDGET_YEARS } from '../../standards/oscillator.js';
import { MINUTE_S } from '../../standards/standard.js';
import { OSCILLATOR_TYPES, type OscillatorTable, type TcxoData, type TcxoPoint } from '../paperwork.js';
import { Facts } from './facts.js';

const FACTS = {
  type: ['Type', 'Oscillator type'],
  ageing: ['Ageing', 'Aging'],
  ageingPeriod: ['Ageing period', 'Aging period'],
  other: ['Other shifts'],
  maintenance: ['Maintenance period'],
  residual: ['Residual limit'],
  steady: ['Steady slope limit', 'Static slope limit'],
  steadyMin: ['Steady slope minimum', 'Static slope minimum'],
  steadyMax: ['Steady slope maximum', 'Static slope maximum'],
  changing: ['Changing slope limit', 'Gradient slope limit'],
  changingMin: ['Changing slope minimum', 'Gradient slope minimum'],
  changingMax: ['Changing slope maximum', 'Gradient slope maximum'],
};
type Fact = keyof typeof FACTS;

const COLUMNS = {
  time: { names: ['elapsed', 'elapsed time', 'minute', 'minutes'] },
  temperature: { names: ['temp'] },
  slope: { names: ['mean slope', 'MTS slope'] },
  residual: { names: ['residual variation', 'MTS residual'] },
};

/** Whether the file goes on to a table: a line that names the time and another column, with figures below it. */
function hasRows(lines: string[]): boolean {
  const header = lines.findIndex(
    (line) => /time|elapsed|minute/i.test(line) && /temp|slope|residual/i.test(line),
  );
  const numbered = lines.slice(header + 1).filter((line) => /^[\s"',;|]*[-−+(]?\d/.test(line));
  // Without a header, one line that starts with a figure is a title, such as a date.
  return numbered.length > (header === -1 ? 1 : 0);
}

/** The facts of any oscillator and, below them, the gradient test of a TCXO. */
export function readOscillatorFile(path: string): OscillatorTable {
  const text = readText(path, 'oscillator table');
  const lines = text.normalize('NFKC').split('\n');
  const table = hasRows(lines) ? parseTable(text, path, COLUMNS) : null;
  const facts = new Facts(table?.titleLines ?? lines, path, FACTS);
  const stated = (key: Fact, unit: string): number | null =>
    facts.has(key) ? facts.magnitude(key, unit) : null;
  const type = facts.choice('type', OSCILLATOR_TYPES);
  return {
    type,
    ageingPpm: aboveZero(facts, 'ageing', 'ppm'),
    ageingYears: stated('ageingPeriod', 'years') ?? BUDGET_YEARS,
    otherPpm: stated('other', 'ppm') ?? 0,
    maintenanceYears: stated('maintenance', 'years'),
    tcxo: type === 'TCXO' && table ? { limits: limitsOf(facts), points: pointsOf(table.rows) } : null,
  };
}

function aboveZero(facts: Facts<Fact>, key: Fact, unit: string): number {
  const value = facts.magnitude(key, unit);
  if (value === 0) throw facts.complain(key, `no oscillator is perfect. Give its maker's figure in ${unit}.`);
  return value;
}

function limitsOf(facts: Facts<Fact>): TcxoData['limits'] {
  const slopeLimits = (both: 'steady' | 'changing'): { min: number; max: number } => {
    const [min, max] = ([`${both}Min`, `${both}Max`] as const).map((side) =>
      aboveZero(facts, facts.has(side) ? side : both, 'ppb/min'),
    );
    return { min: -min, max };
  };
  return {
    residual: { max: aboveZero(facts, 'residual', 'ppb') },
    steadySlope: slopeLimits('steady'),
    changingSlope: slopeLimits('changing'),
  };
}

function pointsOf(rows: Row<keyof typeof COLUMNS>[]): TcxoPoint[] {
  let lastS = -Infinity;
  return rows.map((row) => {
    const timeS = row.number('time', 'min') * MINUTE_S;
    if (timeS <= lastS)
      throw row.complain(
        'time',
        'it is not later than in the row above. Give the time since the start of the test, rising.',
      );
    lastS = timeS;
    const residual = row.number('residual', 'ppb');
    if (residual < 0)
      throw row.complain('residual', 'a residual cannot be negative. Check the order of the columns.');
    return {
      timeS,
      celsius: row.number('temperature', '°C'),
      slope: row.number('slope', 'ppb/min'),
      residual,
    };
  });
}
