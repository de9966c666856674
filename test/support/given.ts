/** Given these commands, when that one comes, then… */
export const givenFor =
  (decider) =>
  (...earlier) => {
    const state = earlier.reduce(
      (before, command) => decider.decide(before, command).reduce(decider.evolve, before),
      decider.initial,
    );
    return {
      state,
      when: (command) => ({
        thenHappens: (...types) =>
          expect(decider.decide(state, command).map(({ type }) => type)).toEqual(types),
        thenRefused: (code) =>
          expect(() => decider.decide(state, command)).toThrow(expect.objectContaining({ code })),
      }),
    };
  };
