import { fieldIds } from '../coding/catalogue.js';
import { bitsToHex } from '../coding/bits.js';
import { decodeBits, encode, type EncodeRequest } from '../coding/index.js';
import { SECOND_GENERATION } from '../coding/second-generation/main-field.js';
import { InputError } from '../errors.js';
import { flagOf } from './field-flags.js';
import { breaksRules, messageText } from './message-text.js';
import { inform, print } from './output.js';

type Given = Record<string, string | boolean | undefined>;
type Arguments = { json: boolean; file?: string } & Record<string, unknown>;

const OPTIONS = ['generation', 'protocol', 'standard', 'position', 'selfTest', 'cancellation'];

const OPERATIONAL =
  'Warning: this is an operational protocol. Sent on the air with the normal sync, the message starts a real rescue. For tests, use a test protocol.';

export async function encodeMessage(args: Arguments): Promise<number> {
  const fromFile =
    args.file === undefined ? {} : (await import('../inputs/message-file.js')).readMessageFile(args.file);
  const request = requestOf({ ...fromFile, ...fromFlags(args) });
  const { bits } = encode(request);
  const message = decodeBits(bits, request);
  if (!message.testProtocol) inform(OPERATIONAL);
  // Signal generators want the sync bits too.
  const hexWithSync = message.generation === 1 ? bitsToHex(bits) : undefined;
  const ending = [...(hexWithSync ? [`With sync  ${hexWithSync}`] : []), `Bits       ${bits}`];
  print(
    args.json,
    { ...message, hexWithSync, bits },
    () => `${messageText(message)}\n\n${ending.join('\n')}`,
  );
  return breaksRules(message) ? 1 : 0;
}

function fromFlags(args: Arguments): Given {
  const given: Given = {};
  for (const id of [...OPTIONS, ...fieldIds()]) {
    const value = args[flagOf(id)];
    if (Array.isArray(value)) throw new InputError(`--${flagOf(id)} is given more than once. Keep one.`);
    // A flag without a value, such as --homing, means yes.
    if (typeof value === 'string' || typeof value === 'boolean') given[id] = value === '' ? true : value;
  }
  return given;
}

function requestOf({ generation, ...rest }: Given): EncodeRequest {
  const second =
    generation === undefined
      ? rest.protocol === SECOND_GENERATION.id || rest.standard === 't018'
      : generation === '2';
  return { ...rest, generation: second ? 2 : 1 };
}
