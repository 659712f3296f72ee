import { endianness } from 'node:os';
import { ProtocolError } from '../errors.js';

export interface BinaryFormat {
  datatype: 'f32' | 'f64';
  littleEndian: boolean;
}

/** The floats of one or more blocks, end to end. */
export function decodeValues(blocks: Buffer[], format: BinaryFormat): Float32Array | Float64Array {
  const Values = format.datatype === 'f32' ? Float32Array : Float64Array;
  const width = Values.BYTES_PER_ELEMENT;
  const data = blocks.map((block) => wholeValues(block, width));
  const values = new Values(data.reduce((sum, block) => sum + block.length, 0) / width);
  const bytes = Buffer.from(values.buffer);
  let offset = 0;
  for (const block of data) offset += block.copy(bytes, offset);
  if (format.littleEndian !== (endianness() === 'LE')) bytes[width === 4 ? 'swap32' : 'swap64']();
  return values;
}

function wholeValues(block: Buffer, width: number): Buffer {
  const end = block.length - (block.length % width);
  // Some instruments count their terminator into the block's length.
  if (['', '\n', '\r\n'].includes(block.toString('latin1', end))) return block.subarray(0, end);
  throw new ProtocolError(
    `a block of ${block.length} bytes does not hold whole ${8 * width}-bit values. Check the instrument's data format.`,
  );
}
