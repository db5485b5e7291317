# The paper's own procedure, which rounds every payoff to one decimal.
decimals: 1
chapters: [ess_phase_diagrams, inf_evolution, corner_strategies]
