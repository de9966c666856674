// The one answer that differs from a release's on purpose.

function isTurn(recorded, id) {
  const audit = recorded.find(({ question }) => question.path === `/api/envelopes/${id}/audit`);
  return 'invitation' in JSON.parse(audit.answer.body.events[0].event_data_json);
}

/**
 * The recorded answers, without the matches by which one signer's finished file led to the next
 * turn of their request.
 */
export function withoutWalk(recorded) {
  return recorded.map(({ question, answer }) => {
    const { matches } = answer.body ?? {};
    if (!matches?.some(({ matched }) => matched === 'final')) return { question, answer };
    const kept = matches.filter(
      ({ matched, envelope_id }) => matched === 'final' || !isTurn(recorded, envelope_id),
    );
    return { question, answer: { ...answer, body: { ...answer.body, matches: kept } } };
  });
}
