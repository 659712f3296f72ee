import { defineCommand } from '../command.js';
import { print } from '../output.js';

export default defineCommand({
  usage: 'checksum <hex-id..>',
  describe: 'Compute the registration checksum of a 15 Hex ID',
  options: (yargs) =>
    yargs
      .positional('hex-id', { type: 'string', array: true, demandOption: true, describe: '15 hex digits' })
      .example('$0 checksum 1C7C0 84B4E FFBFF', ''),
  async run({ hexId, json }) {
    const { registrationChecksum } = await import('../../coding/checksums.js');
    const checksum = registrationChecksum(hexId.join(' '));
    print(json, { checksum }, () => checksum);
    return 0;
  },
});
