import { parentPort, workerData } from 'node:worker_threads';
import { examine, type Job } from './examine.js';

const { keepCaptures } = workerData as { keepCaptures: boolean };

parentPort?.on('message', (job: Job) => {
  const found = examine(job);
  parentPort?.postMessage(found && { burst: found.burst, capture: keepCaptures ? found.capture : null });
});
