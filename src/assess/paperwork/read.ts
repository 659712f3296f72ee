import { InputError } from '../../errors.js';
import type { Beacon } from '../../inputs/beacon.js';
import { TCXO_PROCEDURE } from '../../standards/oscillator.js';
import { procedureParameters } from '../../standards/procedures.js';
import type { StandardId } from '../../standards/result.js';
import type { OscillatorTable, Paperwork } from '../paperwork.js';
import { readAntennaFile } from './antenna-file.js';
import { readChecklistFile } from './checklist-file.js';
import { cornersOf } from './gradient-profile.js';
import { readOscillatorFile } from './oscillator-file.js';

/** Reads the tables and answers that a beacon file names, so that a bad one shows before days are spent. */
export function readPaperwork(beacon: Beacon, standard: StandardId): Paperwork {
  const { antenna, oscillator, checklist } = beacon.files;
  return {
    antenna: antenna ? readAntennaFile(antenna) : null,
    oscillator: oscillator ? readOscillatorFor(oscillator, beacon, standard) : null,
    answers: checklist ? readChecklistFile(checklist) : [],
  };
}

function readOscillatorFor(path: string, beacon: Beacon, standard: StandardId): OscillatorTable {
  const table = readOscillatorFile(path);
  const compared =
    standard === TCXO_PROCEDURE.standard && beacon.type !== 'ELT(DT)' && beacon.temperatureClass !== null;
  const corners =
    compared && table.tcxo && cornersOf(table.tcxo.points, procedureParameters(standard, beacon));
  if (typeof corners === 'string')
    throw new InputError(
      `${path} is not the gradient test of a class ${beacon.temperatureClass} TCXO: ${corners}`,
    );
  return table;
}
