import { endianness } from 'node:os';

/** SCPI's "not a number": there is no result. */
export const NO_READING = 9.91e37;
/** SCPI's infinity, which also stands for an overload. */
export const OVERLOAD_READING = 9.9e37;

/** `+4.06031000000000E+008`. */
export function scientific(value: number, digits = 12, exponentDigits = 3): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${value < 0 ? '' : '+'}${mantissa}E${exponent[0]}${exponent.slice(1).padStart(exponentDigits, '0')}`;
}

/** An IEEE 488.2 definite-length block. Some makers pad the length to a fixed number of digits. */
export function block(data: Buffer, lengthDigits = 1): Buffer[] {
  const length = String(data.length).padStart(lengthDigits, '0');
  return [Buffer.from(`#${length.length}${length}`), data];
}

/** The result may share its memory with `values`. */
export function packReals(values: ArrayLike<number>, bits: number, littleEndian: boolean): Buffer {
  const native = littleEndian === (endianness() === 'LE');
  if (native && bits === 32 && values instanceof Float32Array)
    return Buffer.from(values.buffer, values.byteOffset, values.byteLength);
  const bytes = Buffer.from((bits === 64 ? new Float64Array(values) : new Float32Array(values)).buffer);
  if (native) return bytes;
  return bits === 64 ? bytes.swap64() : bytes.swap32();
}
