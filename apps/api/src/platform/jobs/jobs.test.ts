import { Metrics } from '../observability/metrics.ts';
import { Jobs } from './jobs.ts';

it('goes on after a row that throws, reports it, and leaves it alone for a while', async () => {
  const logged = [];
  const metrics = new Metrics();
  const jobs = new Jobs({ error: (_, error) => logged.push(error.message) }, metrics);
  const tried = [];
  const work = async (id) => {
    tried.push(id);
    if (id === 'bad') throw new TypeError('A fault of ours.');
  };
  await jobs.each('test', ['a', 'bad', 'b'], work);
  await jobs.each('test', ['bad', 'c'], work);
  expect(tried).toEqual(['a', 'bad', 'b', 'c']);
  expect(logged).toEqual(['A fault of ours.']);
  expect(await metrics.registry.metrics()).toContain('freesign_job_failures_total{job="test"} 1');
});

it('stops at an outage, which is no fault of a row', async () => {
  const outage = Object.assign(new Error('Away.'), { code: 'ECONNREFUSED' });
  const each = new Jobs({}, new Metrics()).each('test', ['a', 'b'], () => Promise.reject(outage));
  await expect(each).rejects.toBe(outage);
});
