import { endianness } from 'node:os';

export type ValueType = 'f64' | 'f32' | 'i32' | 'i24' | 'i16' | 'i8' | 'u32' | 'u16' | 'u8';

/** How one real value is stored. */
export interface Encoding {
  type: ValueType;
  bigEndian: boolean;
}

export function bytesPerValue({ type }: Encoding): number {
  return Number(type.slice(1)) / 8;
}

/** The stored magnitude that reads as 1. */
export function fullScaleOf(encoding: Encoding): number {
  if (encoding.type.startsWith('f')) return 1;
  const half = 2 ** (8 * bytesPerValue(encoding) - 1);
  return encoding.type.startsWith('u') ? half - 0.5 : half;
}

const ARRAYS = {
  f64: Float64Array,
  f32: Float32Array,
  i32: Int32Array,
  i16: Int16Array,
  i8: Int8Array,
  u32: Uint32Array,
  u16: Uint16Array,
  u8: Uint8Array,
};

/** Decodes whole values into `into`, integers scaled to ±1, and returns the part that it filled. */
export function decodeValues(bytes: Buffer, encoding: Encoding, into?: Float32Array): Float32Array {
  const count = Math.floor(bytes.length / bytesPerValue(encoding));
  const values = into?.subarray(0, count) ?? new Float32Array(count);
  const stored = storedValues(bytes, encoding, count);
  if (encoding.type.startsWith('f')) values.set(stored);
  else rescale(stored, values, 1 / fullScaleOf(encoding), encoding.type.startsWith('u') ? -1 : 0);
  return values;
}

function storedValues(bytes: Buffer, encoding: Encoding, count: number): ArrayLike<number> {
  if (encoding.type === 'i24') {
    return new Int32Array(count).map((_, i) =>
      encoding.bigEndian ? bytes.readIntBE(3 * i, 3) : bytes.readIntLE(3 * i, 3),
    );
  }
  const native = inNativeOrder(bytes, encoding);
  return new ARRAYS[encoding.type](native.buffer as ArrayBuffer, native.byteOffset, count);
}

function rescale(stored: ArrayLike<number>, values: Float32Array, gain: number, offset: number): void {
  let i = 0;
  // Four at a time: V8 checks both arrays on every turn of a loop, which costs more than the arithmetic.
  for (; i + 3 < values.length; i += 4) {
    values[i] = stored[i] * gain + offset;
    values[i + 1] = stored[i + 1] * gain + offset;
    values[i + 2] = stored[i + 2] * gain + offset;
    values[i + 3] = stored[i + 3] * gain + offset;
  }
  for (; i < values.length; i++) values[i] = stored[i] * gain + offset;
}

/** Typed arrays need this machine's byte order and an aligned start. */
function inNativeOrder(bytes: Buffer, encoding: Encoding): Buffer {
  const size = bytesPerValue(encoding);
  const foreign = size > 1 && encoding.bigEndian !== (endianness() === 'BE');
  if (!foreign && bytes.byteOffset % size === 0) return bytes;
  const copy = Buffer.allocUnsafeSlow(bytes.length - (bytes.length % size));
  bytes.copy(copy);
  if (!foreign) return copy;
  return size === 2 ? copy.swap16() : size === 4 ? copy.swap32() : copy.swap64();
}
