import { TEMPERATURE_RANGES_C } from '../../src/inputs/beacon.js';
import type { RunRecord } from '../../src/record/record.js';
import { NONE } from '../format.js';
import { distinct } from '../group.js';
import type { Fact } from '../layout/facts.js';
import type { Sheet } from '../layout/sheet.js';
import { drawTable, type Cell } from '../layout/table.js';
import { COLORS } from '../layout/theme.js';
import { capitalised, celsius, channelName, listed } from '../wording.js';
import { failingCell } from './marks.js';

/** As transmitted, not as declared. */
export function hexIdsOf({ bursts }: RunRecord): string[] {
  const messages = bursts.flatMap((burst) => (burst.message && burst.benchFault === null ? [burst] : []));
  const certain = messages.filter((burst) => burst.bitsDoubt === null);
  return distinct((certain.length > 0 ? certain : messages).flatMap((burst) => burst.message?.hexId ?? []));
}

/** For page headers. */
export function beaconName(record: RunRecord): string {
  const { beacon } = record;
  return beacon
    ? `${beacon.model}, serial ${beacon.serial}`
    : (hexIdsOf(record).at(0) ?? 'Unidentified beacon');
}

export function beaconFacts(record: RunRecord): Fact[] {
  const { beacon } = record;
  const hexIds = hexIdsOf(record);
  const message = record.bursts.find((burst) => burst.message?.hexId === hexIds[0])?.message;
  const generation = beacon?.generation ?? record.bursts.at(0)?.generation;
  const kind = [
    beacon?.type,
    generation && `${generation === 1 ? 'first' : 'second'} generation`,
    beacon?.rls && 'RLS',
  ];
  const temperatureClass = beacon?.temperatureClass ?? null;
  const range = temperatureClass === null ? null : TEMPERATURE_RANGES_C[temperatureClass];
  return [
    ['Maker', beacon?.maker ?? 'Not declared: no beacon file'],
    ['Model', beacon?.model],
    ['Serial number', beacon?.serial],
    ['Type', capitalised(kind.filter(Boolean).join(', '))],
    ['Channel', channelName(record)],
    ['Class', range && `${temperatureClass} (${celsius(range.minimum)} to ${celsius(range.maximum)})`],
    [
      generation === 2 ? '23 Hex ID' : '15 Hex ID',
      hexIds.length > 0 ? { text: listed(hexIds, 2, '\n'), face: 'mono' } : 'None received',
    ],
    ['Country', message && `${message.countryCode} ${message.country ?? '(unassigned)'}`],
  ];
}

function calibrationCell(record: RunRecord, due: string | null): Cell {
  if (due === null) return { text: 'not stated', color: COLORS.caution };
  return due < record.finishedAt.slice(0, 10) ? failingCell(`${due}, overdue`) : due;
}

export function drawEquipment(sheet: Sheet, record: RunRecord): void {
  if (record.setup.equipment.length === 0) return;
  sheet.label('Test equipment');
  drawTable(sheet, {
    columns: ['Role', 'Maker and model', 'Serial number', 'Firmware', 'Calibration due'].map((title) => ({
      title,
    })),
    rows: record.setup.equipment.map(({ role, maker, model, serial, firmware, calibrationDue }) => [
      capitalised(role.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)),
      `${maker} ${model}`.trim(),
      serial || NONE,
      firmware || NONE,
      calibrationCell(record, calibrationDue),
    ]),
    maxLines: 3,
  });
}
