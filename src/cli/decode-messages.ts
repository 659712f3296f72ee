import { existsSync } from 'node:fs';
import { decode } from '../coding/decode.js';
import type { Message } from '../coding/message.js';
import { InputError } from '../errors.js';
import { breaksRules, messageText } from './message-text.js';
import { print } from './output.js';

export interface DecodeSettings {
  json: boolean;
  standard?: string;
}

/** All of `decode` but its flags. `words` are a message, several, a file's path, or nothing or `-` for stdin. */
export async function decodeMessages(words: string[], settings: DecodeSettings): Promise<number> {
  const given = words.filter((word) => word !== '-');
  const message = given.length === 0 || namesFile(given) ? null : decodeAsOne(given, settings);
  if (message) {
    print(settings.json, message, () => messageText(message));
    return breaksRules(message) ? 1 : 0;
  }
  const { decodeList, readList, readStandardInput } = await import('./decode-list.js');
  if (given.length === 0) return decodeList(await readStandardInput(), settings);
  return decodeList(namesFile(given) ? readList(given[0]) : given, settings);
}

function namesFile([word, ...others]: string[]): boolean {
  if (others.length > 0 || /^[\da-f]+$/i.test(word)) return false;
  return /[/\\]|\.(?![\da-f]+$)[a-z]{2,4}$/i.test(word) || existsSync(word);
}

/** Null if the words are several messages. Two Hex IDs are as long as a long message, but its BCH tells them apart. */
function decodeAsOne(words: string[], settings: DecodeSettings): Message | null {
  const mayBeSeveral = words.length > 1 && words.every((word) => word.length >= 15);
  try {
    const message = decode(words.join(' '), settings);
    return !mayBeSeveral || message.checks.bch1 || message.checks.bch ? message : null;
  } catch (error) {
    if (mayBeSeveral && error instanceof InputError) return null;
    throw error;
  }
}
