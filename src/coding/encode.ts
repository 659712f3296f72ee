import { InputError } from '../errors.js';
import { findProtocol } from './catalogue.js';
import { decodeBits } from './decode.js';
import type { FieldValue, Generation, Position } from './message.js';
import { checkedPosition, parsePosition } from './parse-position.js';
import { NOT_EQUIPPED } from './position-rows.js';
import type { Inputs } from './table.js';
import { asText, isNone, sameName } from './values.js';
import { writeTable } from './write-table.js';

export interface EncodeRequest {
  generation: Generation;
  /** First generation; `standard-test` if left out. */
  protocol?: string;
  standard?: string;
  selfTest?: boolean;
  /** The cancellation message of an ELT(DT) or a second-generation beacon. */
  cancellation?: boolean;
  /** Null or left out: the default pattern. Text is read by `parsePosition`, or is `not-equipped`. */
  position?: Position | string | null;
  /** Every other key is a field's id. */
  [id: string]: FieldValue | Position | undefined;
}

export interface Encoded {
  /** Bits 1 on; second generation: the 250 after the preamble. */
  bits: string;
  hex: string;
  hexId: string;
}

/** Refuses a value that its field cannot hold. Rules across fields are left to decoding, which reports them. */
export function encode(request: EncodeRequest): Encoded {
  const { generation, protocol, standard, selfTest = false, cancellation, position, ...fields } = request;
  if (generation !== 1 && generation !== 2) throw new InputError('The generation must be 1 or 2.');
  const inputs: Inputs = { ...fields, position: positionInput(position) };
  if (generation === 1) {
    inputs.selfTest = selfTest;
    if (cancellation) inputs.cancellation = true;
    // A whole MMSI starts with the country code.
    inputs.countryCode ??= /^(\d{3})\d{6}$/.exec(asText(fields.mmsi).replaceAll(' ', ''))?.[1];
  } else if (cancellation) {
    if (!sameName(fields.rotatingField ?? 15, 15)) {
      throw new InputError('A cancellation message has rotating field 15. Leave rotatingField out.');
    }
    inputs.rotatingField = 15;
  }
  const bits = writeTable(findProtocol(generation, protocol, standard), inputs);
  const { hex, hexId } = decodeBits(bits, { generation, selfTest, standard });
  return { bits, hex, hexId };
}

function positionInput(position: EncodeRequest['position']): Position | typeof NOT_EQUIPPED | null {
  if (position === undefined || position === null || isNone(position)) return null;
  if (typeof position !== 'string') return checkedPosition(position);
  return sameName(position, NOT_EQUIPPED) ? NOT_EQUIPPED : parsePosition(position);
}
