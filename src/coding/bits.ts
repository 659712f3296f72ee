/** Bits are strings of 0 and 1, numbered from 1 as in the standards. This marks one that was not given. */
export const UNKNOWN_BIT = '?';

export function bitRange(message: string, firstBit: number, lastBit: number): string {
  return message.slice(firstBit - 1, lastBit);
}

export function overwrite(message: string, firstBit: number, bits: string): string {
  return message.slice(0, firstBit - 1) + bits + message.slice(firstBit - 1 + bits.length);
}

export function invert(message: string, bitNumbers: number[]): string {
  return bitNumbers.reduce((bits, bit) => overwrite(bits, bit, bits[bit - 1] === '1' ? '0' : '1'), message);
}

export function isKnown(bits: string): boolean {
  return bits !== '' && !bits.includes(UNKNOWN_BIT);
}

/** All zeros or all ones. */
export function isUniform(bits: string): boolean {
  return /^(0+|1+)$/.test(bits);
}

/** Exact up to 53 bits. */
export function toNumber(bits: string): number {
  return parseInt(bits, 2);
}

export function toBits(value: number | bigint, width: number): string {
  return value.toString(2).padStart(width, '0');
}

export function hexToBits(hex: string): string {
  return toBits(BigInt(`0x${hex}`), hex.length * 4);
}

export function bitsToHex(bits: string): string {
  return BigInt(`0b${bits}`)
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits.length / 4), '0');
}

/** The remainder of the data, followed by zeros, in modulo-2 division: a CRC, or a BCH code's parity. */
export function remainder(data: string, generator: string): string {
  const degree = generator.length - 1;
  const divisor = BigInt(`0b${generator}`);
  const top = 1n << BigInt(degree);
  let register = 0n;
  for (const bit of data) {
    register = (register << 1n) ^ (bit === '1' ? top : 0n);
    if (register & top) register ^= divisor;
  }
  return toBits(register, degree);
}
