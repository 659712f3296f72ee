import { dirname, resolve } from 'node:path';
import { ROLES } from '../../instruments/drivers/roles.js';
import type { SerialSettings } from '../../instruments/visa/index.js';
import { readSettings } from '../inputs/settings.js';
import { type WrittenInstrument, type WrittenPathLoss, benchFileSchema } from './bench-schema.js';
import type { BenchConfig, InstrumentConfig } from './config.js';
import { type PathLoss, readLossFile, tabulate } from './path-loss.js';

export { benchFileSchema } from './bench-schema.js';
export type { BenchConfig } from './config.js';

const DEFAULT_TIMEOUT_S = 5;

/** The file gives expanded uncertainties (k = 2). */
function standard(expanded: number | undefined): number | null {
  return expanded === undefined ? null : expanded / 2;
}

export function readBenchFile(path: string): BenchConfig {
  const file = readSettings(path, 'bench file', benchFileSchema);
  const files = new Set<string>();

  const locate = (name: string): string => {
    const located = resolve(dirname(path), name);
    files.add(located);
    return located;
  };

  const pathLossOf = (written: WrittenPathLoss): PathLoss => {
    const {
      value,
      table,
      file: name,
      uncertainty,
    } = { table: undefined, uncertainty: undefined, ...written };
    const points = name
      ? readLossFile(locate(name))
      : table?.map(({ frequency, loss }) => ({ frequencyHz: frequency, lossDb: loss }));
    return { lossDb: value ?? tabulate(points ?? [], name ?? path), uncertaintyDb: standard(uncertainty) };
  };
  const benchLoss = pathLossOf(file.pathLoss);

  const instrumentOf = (written: WrittenInstrument): InstrumentConfig => ({
    resource: written.resource,
    calibrationDue: written.calibrationDue ?? null,
    maxInputDbm: written.maxInput ?? null,
    pathLoss: written.pathLoss ? pathLossOf(written.pathLoss) : benchLoss,
    uncertainty: {
      levelDb: standard(written.uncertainty?.level),
      linearityDb: standard(written.uncertainty?.linearity),
      phaseRad: standard(written.uncertainty?.phase),
      frequencyHz: standard(written.uncertainty?.frequency),
      latencyS: standard(written.uncertainty?.latency),
    },
    driver: written.driver ? locate(written.driver) : null,
    timeoutS: written.timeout ?? DEFAULT_TIMEOUT_S,
    serial: (written.serial ?? {}) as SerialSettings,
    channel: written.channel ?? null,
    iq: written.iq ?? true,
  });

  const instruments: BenchConfig['instruments'] = {};
  for (const role of ROLES) {
    const written = file.instruments[role];
    if (written) instruments[role] = instrumentOf(written);
  }

  const { laboratory = {}, reference = {} } = file;
  return {
    laboratory: {
      name: laboratory.name ?? null,
      address: laboratory.address ?? null,
      engineer: laboratory.engineer ?? null,
    },
    shielded: file.shielded ?? false,
    reference: {
      source: reference.source ?? 'external',
      name: reference.name ?? null,
      calibrationDue: reference.calibrationDue ?? null,
      accuracy: standard(reference.accuracy),
      stability: standard(reference.stability),
    },
    instruments,
    simulator: file.simulator ?? null,
    files: [...files],
  };
}
