/** Given these commands, when that one comes, then… */
export const givenFor =
  (decider) =>
  (...earlier) => {
    const after = (before, command) =>
      decider.decide(before, command).reduce(decider.evolve, before);
    const state = earlier.reduce(after, decider.initial);
    return {
      state,
      when: (command) => ({
        /** Events of exactly these types. With none, the command changes nothing. */
        thenHappens(...types) {
          expect(decider.decide(state, command).map(({ type }) => type)).toEqual(types);
        },
        /** Exactly these events, member for member. */
        thenRecords(...events) {
          expect(decider.decide(state, command)).toEqual(events);
        },
        /** A state that holds at least these members. */
        thenState(members) {
          expect(after(state, command)).toMatchObject(members);
        },
        thenRefused(code) {
          expect(() => decider.decide(state, command)).toThrow(expect.objectContaining({ code }));
        },
      }),
    };
  };
