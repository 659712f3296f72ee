export { registrationChecksum } from './checksums.js';
export { checkDeclared, declarableIds } from './declared.js';
export { decode, decodeBits, type DecodeOptions } from './decode.js';
export { encode, type Encoded, type EncodeRequest } from './encode.js';
export type { Field, FieldValue, Finding, Generation, Message, MessageChecks, Position } from './message.js';
export { parsePosition } from './parse-position.js';
export { formatPosition, positionErrorM, positionLimit } from './position.js';
