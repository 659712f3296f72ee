import { STANDARD_IDS } from '../../standards/result.js';
import { defineCommand } from '../command.js';

export default defineCommand({
  usage: 'decode [hex..]',
  describe: 'Decode a message or Hex ID, and check its coding',
  options: (yargs) =>
    yargs
      .positional('hex', {
        type: 'string',
        array: true,
        describe: 'Hex or bits, or a file with one message a line; stdin if left out',
      })
      .option('standard', {
        choices: STANDARD_IDS,
        requiresArg: true,
        describe: 'itu633 has a coding of its own',
      })
      .example('$0 decode 8E3E0425A72AC0626AE5B716C2DB8E', '')
      .example('$0 decode messages.txt --json', ''),
  async run({ hex = [], json, standard }) {
    const { decodeMessages } = await import('../decode-messages.js');
    return decodeMessages(hex, { json, standard });
  },
});
