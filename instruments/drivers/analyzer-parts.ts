import type { MaxHold } from './roles.js';
import type { Scpi } from './scpi.js';

/** The highest level at the first mixer: well under compression, for any analyzer. */
const MIXER_LEVEL_DBM = -10;
/** Every analyzer's attenuator has these steps. */
const ATTENUATOR_STEP_DB = 10;

/** Analyzers round rates and times to what their hardware can do; the value read back is the one used. */
export const ROUNDING = 0.05;

export function attenuationDb(rangeDbm: number, maxDb: number): number {
  const steps = Math.ceil((rangeDbm - MIXER_LEVEL_DBM) / ATTENUATOR_STEP_DB);
  return Math.min(maxDb, Math.max(0, steps * ATTENUATOR_STEP_DB));
}

/** The video filter is the step nearest three times the resolution, so that it smooths no peak. */
export async function setBandwidths(scpi: Scpi, node: string, resolutionHz: number): Promise<void> {
  await scpi.set(`${node}:RES`, resolutionHz);
  await scpi.set(`${node}:VID`, 3 * resolutionHz, resolutionHz / 2);
}

/** Max hold runs alike on all makes, but for the name of the trace's mode and how the trace is read. */
export function holdWith(scpi: Scpi, traceMode: string, readTrace: () => Promise<Float32Array>): MaxHold {
  return {
    async start(centerHz, spanHz) {
      await scpi.set('FREQ:CENT', centerHz);
      await scpi.set('FREQ:SPAN', spanHz);
      await scpi.choose(traceMode, 'WRIT');
      await scpi.choose(traceMode, 'MAXH');
      await scpi.choose('INIT:CONT', 'ON');
      return scpi.number('SWE:TIME?');
    },
    async stop() {
      // A trace of another span, or one that is not held, would hide a spur.
      await scpi.confirmSettings();
      await scpi.choose('INIT:CONT', 'OFF');
      return readTrace();
    },
  };
}
