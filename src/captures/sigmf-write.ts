import { writeFileSync } from 'node:fs';
import { endianness } from 'node:os';
import type { IqCapture } from './capture.js';
import { formatTimestamp } from './timestamp.js';

/** Stores a capture without loss as BASE.sigmf-meta and BASE.sigmf-data, and returns those two paths. */
export function writeSigmf(basePath: string, capture: IqCapture, { simulated = false } = {}): string[] {
  const { samples, start } = capture;
  const meta = {
    global: {
      'core:datatype': endianness() === 'LE' ? 'cf32_le' : 'cf32_be',
      'core:sample_rate': capture.sampleRateHz,
      'core:version': '1.2.0',
      'core:recorder': 'bench406',
      'core:extensions': [{ name: 'bench406', version: '1.0.0', optional: true }],
      'bench406:simulated': simulated || undefined,
      'bench406:full_scale_dbm': capture.fullScaleDbm ?? undefined,
    },
    captures: [
      {
        'core:sample_start': 0,
        'core:frequency': capture.centerFrequencyHz ?? undefined,
        'core:datetime': start?.dated ? formatTimestamp(start.timeS) : undefined,
        // core:datetime is rounded, and cannot say that a time has no date or is unknown.
        'bench406:time_s': start?.timeS ?? null,
        'bench406:time_uncertainty_s': start?.uncertaintyS ?? undefined,
        'bench406:usable_bandwidth_hz': capture.usableBandwidthHz,
        'bench406:clipped_fraction': capture.clippedFraction,
        'bench406:dc_spike_hz': capture.dcSpikeHz,
      },
    ],
    annotations: [],
  };
  const [metaPath, dataPath] = [`${basePath}.sigmf-meta`, `${basePath}.sigmf-data`];
  // The samples go first: metadata on the disk then means that they are whole.
  writeFileSync(dataPath, new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength), {
    flush: true,
  });
  writeFileSync(metaPath, `${JSON.stringify(meta, null, 2)}\n`, { flush: true });
  return [metaPath, dataPath];
}
