import { defaultJudging } from './judging.js';
import { type Plan, type Step, stepOf } from './plan.js';

export const PLAN_NAMES = ['electrical', 'type-approval', 'production'] as const;
export type PlanName = (typeof PLAN_NAMES)[number];

const STEPS: Record<PlanName, Step[]> = {
  electrical: [stepOf('electrical')],
  // Room temperature and short steps come first, so that a wrong beacon or set-up shows before days are spent.
  'type-approval': [
    stepOf('self-test'),
    stepOf('activation'),
    stepOf('electrical', 'ambient'),
    stepOf('vswr'),
    stepOf('continuous-transmission'),
    stepOf('schedule'),
    stepOf('cancellation'),
    stepOf('position'),
    stepOf('electrical', 'minimum'),
    stepOf('electrical', 'maximum'),
    stepOf('thermal-shock'),
    stepOf('gradient'),
    stepOf('lifetime'),
    stepOf('antenna'),
    stepOf('frequency-budget'),
    stepOf('checklist'),
  ],
  production: [stepOf('production')],
};

export function builtInPlan(name: PlanName): Plan {
  return {
    ...defaultJudging('t001'),
    name,
    standard: null,
    typeApproval: name === 'type-approval',
    evidence: 'selected',
    steps: structuredClone(STEPS[name]),
  };
}
