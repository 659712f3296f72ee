import { writeFileSync } from 'node:fs';
import { isSpreadsheet } from '../assess/paperwork/checklist-file.js';
import { blankCsv, blankYaml } from '../assess/paperwork/checklist-form.js';
import { codeOf, InputError, messageOf } from '../errors.js';
import { readBeaconFile } from '../inputs/beacon-file.js';
import { checklistFor } from '../standards/checklists/index.js';
import { resolveStandard, STANDARDS } from '../standards/index.js';
import type { Limit, StandardId } from '../standards/result.js';
import { cite, limitOf, traitsOf } from '../standards/standard.js';

interface Listing {
  standard: StandardId;
  items: {
    id: string;
    clause: string;
    title: string;
    unit: string;
    limit: Limit | null;
    notApplicableIf: string | null;
  }[];
}

/** The checklist of one beacon under one standard, written to `out` if that is given. */
export function blankChecklist(
  beaconFile: string,
  wanted: StandardId | undefined,
  out: string | undefined,
): Listing & { text: string } {
  const beacon = readBeaconFile(beaconFile);
  const standard = STANDARDS[resolveStandard(wanted, beacon.generation)];
  const items = checklistFor(standard.id, traitsOf(beacon));
  const title = `Checklist of ${standard.name} for ${beacon.maker} ${beacon.model}`;
  const text = out !== undefined && isSpreadsheet(out) ? blankCsv(items) : blankYaml(title, items);
  if (out !== undefined) writeNew(out, text);
  return {
    text,
    standard: standard.id,
    items: items.map(({ id, clause, statement, figure, unless }) => ({
      id,
      clause: cite(standard, clause),
      title: statement,
      unit: figure?.unit ?? '',
      limit: limitOf(figure ?? {}),
      notApplicableIf: unless ?? null,
    })),
  };
}

function writeNew(path: string, text: string): void {
  if (!isSpreadsheet(path) && !/\.ya?ml$/i.test(path))
    throw new InputError(`A checklist is written as YAML or CSV. End the name ${path} in .yaml or .csv.`);
  try {
    writeFileSync(path, text.endsWith('\n') ? text : `${text}\n`, { flag: 'wx' });
  } catch (error) {
    throw new InputError(
      codeOf(error) === 'EEXIST'
        ? `${path} exists, and may hold answers. Name another file, or delete it.`
        : `${path} cannot be written (${messageOf(error)}). Name a file in a folder that you may write to.`,
    );
  }
}
