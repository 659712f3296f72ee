export type Generation = 1 | 2;

/** Decimal degrees, WGS 84; north and east are positive. */
export interface Position {
  latitude: number;
  longitude: number;
}

export type FieldValue = string | number | boolean | null;

export interface Field {
  /** The key that `encode` and a beacon file's `coding` use. */
  id: string;
  label: string;
  firstBit: number;
  lastBit: number;
  bits: string;
  value: FieldValue;
  meaning: string;
}

/** A broken coding rule (error), something doubtful or outdated (warning), or a remark (note). */
export interface Finding {
  rule: string;
  severity: 'error' | 'warning' | 'note';
  firstBit: number;
  lastBit: number;
  clause: string;
  text: string;
}

/** As transmitted. Null where the bits were not given, or the format has no such field. */
export interface MessageChecks {
  bitSync: boolean | null;
  frameSync: boolean | null;
  bch1: boolean | null;
  bch2: boolean | null;
  /** Second generation. */
  bch: boolean | null;
}

export interface Message {
  generation: Generation;
  /** As transmitted, bits 25 on; second generation: 63 digits. Empty if only a Hex ID was given. */
  hex: string;
  /** 15 digits; second generation: 23. */
  hexId: string;
  selfTest: boolean;
  countryCode: number;
  country: string | null;
  /** The protocol's name, for people. */
  protocol: string;
  /** The protocol as `encode` and a beacon file's `coding` name it. */
  protocolId?: string;
  /** Coded as a test, so that ground stations raise no alert. */
  testProtocol: boolean;
  /** An ELT(DT) or second-generation cancellation message. */
  cancellation: boolean;
  position: Position | null;
  /** Return link service: the minute past each hour at which the beacon listens. */
  moffset?: number;
  checks: MessageChecks;
  /** The bits that BCH decoding finds wrong. */
  correctedBits: number[];
  /** Every given bit once, in order, after BCH correction. */
  fields: Field[];
  findings: Finding[];
}
