export { examine } from './examine.ts';
export { warnOfFaults } from './start-warnings.ts';
