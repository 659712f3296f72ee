/** Round trips and 1 MB captures on each network transport, client and server in one process on loopback. */
import { serve } from '../instruments/simulator/servers/index.js';
import { openResource } from '../instruments/visa/index.js';

const CAPTURE = Buffer.concat([Buffer.from('#71000000'), Buffer.alloc(1_000_000, 0x0a), Buffer.from('\n')]);
const ONE = Buffer.from('1\n');
const TARGET_MS = { query: 1, capture: 10 };

async function time(count: number, call: () => Promise<unknown>): Promise<string> {
  const [start, cpuStart] = [performance.now(), process.cpuUsage()];
  for (let i = 0; i < count; i++) await call();
  const { user, system } = process.cpuUsage(cpuStart);
  return `${((performance.now() - start) / count).toFixed(2)} ms (CPU ${((user + system) / 1000 / count).toFixed(2)})`;
}

for (const transport of ['socket', 'vxi11', 'hislip'] as const) {
  const device = { handle: async (message: string) => (message === 'TRAC?' ? CAPTURE : ONE), clear() {} };
  const server = await serve(device, { transport });
  // With a transcript, as in a run: every block is hashed.
  const resource = await openResource(server.resource, { onTraffic() {} });
  const query = await time(5000, () => resource.query('*OPC?'));
  const capture = await time(500, () =>
    resource.queryBinaryValues('TRAC?', { datatype: 'f32', littleEndian: true }),
  );
  console.log(
    `${transport}: query ${query}, target ${TARGET_MS.query} ms; 1 MB capture ${capture}, target ${TARGET_MS.capture} ms`,
  );
  await resource.close();
  await server.close();
}
