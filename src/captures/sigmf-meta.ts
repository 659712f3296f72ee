import { InputError, messageOf } from '../errors.js';
import { decodeText } from '../inputs/text.js';
import { type ByteSource, readWhole } from './byte-source.js';
import type { Instant } from './capture.js';
import type { Encoding, ValueType } from './samples.js';
import { parseTimestamp } from './timestamp.js';

/** What bench406 uses of a .sigmf-meta file. */
export interface SigmfMeta {
  datatype: string;
  encoding: Encoding;
  channels: number;
  sampleRateHz?: number;
  fullScaleDbm?: number;
  /** The name of a data file that does not follow the metadata's. */
  dataset?: string;
  hardware?: string;
  simulated: boolean;
  trailingBytes: number;
  segments: SigmfSegment[];
}

export interface SigmfSegment {
  /** Counted from the first sample in the data file. */
  firstSample: number;
  headerBytes: number;
  globalIndex?: number;
  frequencyHz?: number;
  /** Undefined where the segment says nothing about its time, null where it says that it is unknown. */
  start?: Instant | null;
  usableBandwidthHz?: number;
  clippedFraction?: number;
  dcSpikeHz?: number;
}

const MAX_BYTES = 64 * 2 ** 20;

/** Checked access to one object's fields; by hand, since a schema library takes longer to load than a burst to measure. */
class Fields {
  private readonly fields: Record<string, unknown>;

  constructor(
    private readonly where: string,
    value: unknown,
  ) {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      throw new InputError(
        `${where} is missing or is no JSON object. Check that the file is SigMF metadata.`,
      );
    }
    this.fields = value as Record<string, unknown>;
  }

  refuse(key: string, expected: string): never {
    const value = this.fields[key];
    const found = typeof value === 'object' ? 'something else' : JSON.stringify(value)?.slice(0, 60);
    throw new InputError(
      `${this.where}: "${key}" must be ${expected}, but is ${found ?? 'missing'}. Correct it.`,
    );
  }

  any(key: string): unknown {
    return this.fields[key];
  }

  number(key: string): number | undefined {
    const value = this.fields[key] ?? undefined;
    if (value === undefined || (typeof value === 'number' && Number.isFinite(value))) return value;
    return this.refuse(key, 'a number, without quotes or unit');
  }

  count(key: string, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const value = this.number(key);
    if (value === undefined || (Number.isInteger(value) && value >= 0 && value <= most)) return value;
    return this.refuse(key, `a whole number from 0 to ${most}`);
  }

  text(key: string): string | undefined {
    const value = this.fields[key] ?? undefined;
    return value === undefined || typeof value === 'string' ? value : this.refuse(key, 'text');
  }
}

export function readSigmfMeta(source: ByteSource): SigmfMeta {
  const root = new Fields(`${source.name}: the content`, parseJson(source));
  const global = new Fields(`${source.name}: "global"`, root.any('global'));
  const datatype = global.text('core:datatype') ?? '';
  const match = /^c(?:([iu]8)(?:_[lb]e)?|(f32|f64|[iu]16|[iu]32)_([lb])e)$/.exec(
    datatype.trim().toLowerCase(),
  );
  if (!match) return global.refuse('core:datatype', 'a complex type with its byte order, such as ci16_le');
  const dataset = global.text('core:dataset');
  if (dataset !== undefined && /[/\\\0]/.test(dataset))
    global.refuse('core:dataset', 'a file name without a folder');
  return {
    datatype: match[0],
    encoding: { type: (match[1] ?? match[2]) as ValueType, bigEndian: match[3] === 'b' },
    channels: global.count('core:num_channels', 64) || 1,
    sampleRateHz: global.number('core:sample_rate'),
    fullScaleDbm: global.number('bench406:full_scale_dbm'),
    dataset,
    simulated: Boolean(global.any('bench406:simulated')),
    hardware: global.text('core:hw'),
    trailingBytes: global.count('core:trailing_bytes') ?? 0,
    segments: readSegments(source.name, root, global.count('core:offset') ?? 0),
  };
}

function parseJson(source: ByteSource): unknown {
  const text = decodeText(readWhole(source, MAX_BYTES, 'SigMF metadata'), source.name);
  if (text.trim() === '') throw new InputError(`${source.name} is empty. Copy or record it again.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? ` at line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new InputError(
      `${source.name} is not valid JSON${line}, or is cut off. Correct it, or copy it again.`,
    );
  }
}

function readSegments(name: string, root: Fields, offset: number): SigmfSegment[] {
  const captures = root.any('captures') ?? [];
  if (!Array.isArray(captures)) return root.refuse('captures', 'a list');
  const all = (captures.length > 0 ? captures : [{}]).map(
    (capture, index) => new Fields(`${name}: capture ${index + 1}`, capture),
  );
  const starts = all.map((fields) => fields.count('core:sample_start') ?? 0);
  // Indices should include core:offset, but some writers count from the start of the file.
  const origin = starts[0] >= offset ? offset : 0;
  return all.map((fields, index) => {
    if (index > 0 && starts[index] < starts[index - 1]) {
      fields.refuse('core:sample_start', 'no less than that of the capture before');
    }
    return {
      firstSample: starts[index] - origin,
      headerBytes: fields.count('core:header_bytes') ?? 0,
      globalIndex: fields.count('core:global_index'),
      frequencyHz: fields.number('core:frequency'),
      start: readStart(fields),
      usableBandwidthHz: fields.number('bench406:usable_bandwidth_hz'),
      clippedFraction: fields.number('bench406:clipped_fraction'),
      dcSpikeHz: fields.number('bench406:dc_spike_hz'),
    };
  });
}

function readStart(fields: Fields): Instant | null | undefined {
  const datetime = fields.text('core:datetime');
  const timeS = fields.number('bench406:time_s');
  if (timeS !== undefined) {
    const uncertaintyS = fields.number('bench406:time_uncertainty_s') ?? null;
    return { timeS, dated: datetime !== undefined, uncertaintyS };
  }
  if (datetime === undefined) return fields.any('bench406:time_s') === null ? null : undefined;
  return (
    parseTimestamp(datetime) ?? fields.refuse('core:datetime', 'a time such as 2026-03-02T09:00:00.000Z')
  );
}
