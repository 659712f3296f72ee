import { benchConfig } from './fixtures/plan-config.js';

export default benchConfig();
