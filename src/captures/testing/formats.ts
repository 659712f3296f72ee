/** Writers of the formats that are read, made from their descriptions. */
import type { ValueType } from '../samples.js';

export function encode(values: ArrayLike<number>, type: ValueType, bigEndian = false) {
  const size = Number(type.slice(1)) / 8;
  const half = 2 ** (8 * size - 1);
  const bytes = Buffer.alloc(values.length * size);
  const order = bigEndian ? 'BE' : 'LE';
  const clip = (value: number) => Math.max(-half, Math.min(half - 1, Math.round(value)));
  const writers = {
    f: (value: number, at: number) => bytes[`write${size === 4 ? 'Float' : 'Double'}${order}`](value, at),
    i: (value: number, at: number) => bytes[`writeInt${order}`](clip(value * half), at, size),
    u: (value: number, at: number) =>
      bytes[`writeUInt${order}`](half + clip(value * (half - 0.5) - 0.5), at, size),
  };
  const write = writers[type[0] as 'f' | 'i' | 'u'];
  for (let i = 0; i < values.length; i++) write(values[i], i * size);
  return bytes;
}

function words(size: 2 | 4, ...values: number[]) {
  const bytes = Buffer.alloc(size * values.length);
  values.forEach((value, i) => bytes.writeUIntLE(value, i * size, size));
  return bytes;
}

export function chunk(id: string, body: Buffer, length = body.length) {
  return Buffer.concat([Buffer.from(id), words(4, length), body, Buffer.alloc(body.length % 2)]);
}

/** Started on 2 March 2026 at 09:00:01.250. */
export function auxi(centerHz: number) {
  return chunk(
    'auxi',
    Buffer.concat([
      words(2, 2026, 3, 1, 2, 9, 0, 1, 250),
      Buffer.alloc(16),
      words(4, centerHz),
      Buffer.alloc(128),
    ]),
  );
}

interface WavOptions {
  rateHz: number;
  type?: ValueType;
  channels?: number;
  rf64?: boolean;
  extensible?: boolean;
  statedBytes?: number;
  before?: Buffer;
  after?: Buffer;
}

export function wav(values: ArrayLike<number>, options: WavOptions) {
  const { rateHz, type = 'i16', channels = 2, rf64, extensible, before, after } = options;
  const data = encode(values, type);
  const [tag, bits] = [type.startsWith('f') ? 3 : 1, Number(type.slice(1))];
  const align = (channels * bits) / 8;
  const format = [
    words(2, extensible ? 0xfffe : tag, channels),
    words(4, rateHz, rateHz * align),
    words(2, align, bits),
  ];
  if (extensible)
    format.push(words(2, 22, bits, 3, 0, tag), Buffer.from('000000001000800000aa00389b71', 'hex'));
  const body = [
    Buffer.from('WAVE'),
    rf64 && chunk('ds64', words(4, 0, 0, data.length, 0, 0, 0, 0)),
    chunk('fmt ', Buffer.concat(format)),
    before,
    chunk('data', data, rf64 ? 0xffffffff : options.statedBytes),
    after,
  ];
  return chunk(rf64 ? 'RF64' : 'RIFF', Buffer.concat(body.filter((part) => part instanceof Buffer)));
}

export function tar(members: [name: string, content: Buffer | string, type?: string][]) {
  const blocks = members.flatMap(([name, content, type = '0']) => {
    const body = Buffer.from(content);
    const header = Buffer.alloc(512);
    header.write(name, 0, 100);
    header.write(body.length.toString(8).padStart(11, '0'), 124);
    header.write(`        ${type}`, 148);
    header.write('ustar\u000000', 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0`,
      148,
    );
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export function sigmfMeta(global: object = {}, captures: object[] = []) {
  const core = { 'core:datatype': 'ci16_le', 'core:sample_rate': 250e3, 'core:version': '1.2.0' };
  return JSON.stringify({ global: { ...core, ...global }, captures, annotations: [] }, null, 1);
}

export function iqTar(data: Buffer, tags: Record<string, string | number>) {
  const all = {
    Name: 'FSW-26',
    DateTime: '2026-03-02T09:00:00',
    Clock: '2.5e+005',
    Format: 'complex',
    DataType: 'float32',
    ...tags,
  };
  const xml = `<?xml version="1.0" encoding="UTF-8"?>
<RS_IQ_TAR_FileFormat fileFormatVersion="1">
  ${Object.entries(all)
    .map(([tag, value]) => `<${tag}>${value}</${tag}>`)
    .join('\n')}
  <DataFilename>samples.bin</DataFilename>
  <UserData><RohdeSchwarz><SpectrumAnalyzer><CenterFrequency unit="Hz">406050000.0</CenterFrequency></SpectrumAnalyzer></RohdeSchwarz></UserData>
</RS_IQ_TAR_FileFormat>`;
  return tar([
    ['samples.bin', data],
    ['any name.xml', xml],
  ]);
}

/** `rows` are frequency and level. */
export function keysightTrace(rows: number[][], mode = 'Maxhold') {
  const settings = [
    'Trace',
    'Swept SA',
    'A.24.56,N9020B',
    `Number of Points,${rows.length}`,
    'RBW,100',
    `Trace Type,${mode}`,
  ];
  const units = ['Detector,Peak', 'X Axis Units,Hz', 'Y Axis Units,dBm', 'DATA'];
  return [...settings, ...units, ...rows.map((row) => row.join(',')), ''].join('\r\n');
}
