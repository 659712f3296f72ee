import type { Verification } from '../../record/verify.js';
import { defineCommand } from '../command.js';
import { printable } from '../../printable.js';
import { print } from '../output.js';

function describe({ ok, problems, files, bursts, burstsRemeasured, manifestSha256 }: Verification): string {
  if (!ok)
    return ['NOT VERIFIED', ...problems.map(({ file, problem }) => printable(`  ${file} ${problem}`))].join(
      '\n',
    );
  return [
    `VERIFIED: ${files} files are as they were written.`,
    `${burstsRemeasured} of ${bursts} bursts have stored samples, and these give the recorded values.`,
    `Compare the manifest's SHA-256 with the one in the signed report:\n${manifestSha256}`,
  ].join('\n');
}

export default defineCommand({
  usage: 'verify <dir>',
  describe: "Check a run's evidence, and compute its values again",
  options: (yargs) =>
    yargs.positional('dir', { type: 'string', demandOption: true, describe: 'The run folder' }),
  async run({ dir, json }) {
    const verification = (await import('../../record/verify.js')).verifyRun(dir);
    print(json, verification, () => describe(verification));
    return verification.ok ? 0 : 1;
  },
});
