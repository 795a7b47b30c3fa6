# The heuristics against the classical algorithms, on the same streams of single edits.
seed: 1
experiments:
  - &base
    name: stream
    problem: vertex-cover
    instances: {generator: gnm, n: 1000, m: 2000, wmax: 1000}
    changes: {kind: [E, W], count: 10000}
    algorithms: [dual-rls, dual-ea, primal-dual, {name: levels, epsilon: [0.1, 1]}]
    trials: 10
    trace: none

  # Small enough for the optimum after every edit, which gives the true ratios.
  - <<: *base
    name: with-optimum
    instances: {generator: gnm, n: 60, m: 120, wmax: 1000}
    changes: {kind: [E, W], count: 200}
    algorithms: [dual-rls, dual-ea, primal-dual, levels, ilp]
