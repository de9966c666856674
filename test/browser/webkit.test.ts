import { journeysIn } from '../support/engine-journeys.ts';
import { startWebKit } from '../support/engines.ts';

journeysIn('webkit', startWebKit);
