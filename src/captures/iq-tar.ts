import { InputError } from '../errors.js';
import { decodeText } from '../inputs/text.js';
import { readWhole, slice } from './byte-source.js';
import {
  bytesPerInstant,
  type ReadOptions,
  type Recording,
  RMS_VOLT_DBM,
  type SampleStream,
  settleSampleRate,
  UNDATED_START,
} from './recording.js';
import { fullScaleOf, type ValueType } from './samples.js';
import type { TarMember } from './tar.js';
import { parseTimestamp } from './timestamp.js';

const MAX_XML_BYTES = 8 * 2 ** 20;
const VALUE_TYPES = new Map<string | undefined, ValueType>([
  ['int8', 'i8'],
  ['int16', 'i16'],
  ['int32', 'i32'],
  ['float32', 'f32'],
  ['float64', 'f64'],
]);

/** Rohde & Schwarz iq.tar: one XML file that describes one binary file. */
export async function readIqTar(
  xml: TarMember,
  members: TarMember[],
  options: ReadOptions,
): Promise<Recording> {
  const { name } = xml.bytes;
  const root = await parseXml(xml);
  const refuse = (tag: string, expected: string): never => {
    throw new InputError(`${name}: <${tag}> must be ${expected}. Save the I/Q data again on the analyzer.`);
  };
  const positive = (tag: string, absent?: number): number => {
    const value = Number(find(root, tag) || absent);
    return value > 0 && Number.isFinite(value) ? value : refuse(tag, 'a number above zero');
  };
  const format = find(root, 'Format');
  const type =
    VALUE_TYPES.get(find(root, 'DataType')) ?? refuse('DataType', [...VALUE_TYPES.keys()].join(', '));
  if (format !== 'complex' && format !== 'polar') refuse('Format', 'complex or polar');
  const channels = positive('NumberOfChannels', 1);
  if (!Number.isInteger(channels) || channels > 64) refuse('NumberOfChannels', 'a whole number up to 64');
  const data = members.find(({ path }) => path.split('/').at(-1) === find(root, 'DataFilename'));
  if (!data)
    throw new InputError(`${name} names samples that the archive lacks; it may be cut off. Copy it again.`);

  const layout = { encoding: { type, bigEndian: false }, stride: 2 * channels, firstValue: 0 };
  const statedBytes = Math.floor(positive('Samples')) * bytesPerInstant(layout);
  const fullScaleVolts = positive('ScalingFactor', 1) * fullScaleOf(layout.encoding);
  const start = parseTimestamp(find(root, 'DateTime') ?? '');
  const stream: SampleStream = {
    kind: 'iq',
    bytes: slice(data.bytes, 0, statedBytes),
    ...layout,
    polar: format === 'polar',
    sampleRateHz: settleSampleRate(name, positive('Clock'), options),
    centerFrequencyHz: options.centerFrequencyHz ?? (Number(find(root, 'CenterFrequency')) || null),
    fullScaleDbm: options.fullScaleDbm ?? RMS_VOLT_DBM + 20 * Math.log10(fullScaleVolts),
    start: start ?? UNDATED_START,
  };
  return {
    format: 'R&S iq.tar',
    parts: [stream],
    fromInstrument: true,
    device: find(root, 'Name') || null,
    notes: channels > 1 ? [`Only the first of its ${channels} channels is analysed.`] : [],
    cutOff: (data.bytes.size ?? 0) < statedBytes ? 'it holds fewer samples than it announces' : null,
  };
}

async function parseXml({ bytes, cutOff }: TarMember): Promise<unknown> {
  const text = decodeText(readWhole(bytes, MAX_XML_BYTES, 'the description of an iq.tar'), bytes.name);
  const { XMLParser } = await import('fast-xml-parser');
  // The preview is most of the file, and of no use here.
  const parser = new XMLParser({
    parseTagValue: false,
    processEntities: false,
    stopNodes: ['*.PreviewData'],
  });
  try {
    const { RS_IQ_TAR_FileFormat: root } = parser.parse(text) as Record<string, unknown>;
    if (root && !cutOff) return root;
  } catch {
    // The parser's own words would not help the user.
  }
  throw new InputError(`${bytes.name} is cut off, or does not describe R&S I/Q data. Copy or save it again.`);
}

/** The text of the element of this name that is nearest the root. Models keep the centre frequency in different places. */
function find(root: unknown, tag: string): string | undefined {
  for (let level = [root]; level.length > 0;) {
    const entries = level.flatMap((node) =>
      node instanceof Object ? Object.entries(node as Record<string, unknown>) : [],
    );
    const found = entries.find(([key, value]) => key === tag && typeof value === 'string');
    if (found) return String(found[1]);
    level = entries.map(([, value]) => value);
  }
  return undefined;
}
