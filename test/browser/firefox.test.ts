import { journeysIn } from '../support/engine-journeys.ts';
import { startFirefox } from '../support/engines.ts';

journeysIn('firefox', startFirefox);
