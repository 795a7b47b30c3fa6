# A short tour. `make demo` runs it.
seed: 1
experiments:
  # How long does each heuristic take to repair a cover after 8 edges are deleted?
  - name: deletions
    problem: vertex-cover
    instances:
      - {generator: gnm, n: 250, m: 1000, wmax: 2^20}
      - {generator: gnm, n: 2500, m: 10000, wmax: 2^20}
      - {generator: gnm, n: 25000, m: 100000, wmax: 2^20}
    changes: {kind: E-, size: 8, effective: true}
    algorithms:
      - {name: [dual-rls, dual-ea, dual-rls-fifth]}
    trials: 200

  # The 1/5-th rule stalls the EA on the paper's hard graph: many trials exhaust the budget.
  - name: hard-graph
    problem: vertex-cover
    instances:
      - {generator: gs, m: [8, 16, 32], edit: E+}
    algorithms:
      - {name: [dual-ea, dual-ea-fifth]}
    trials: 50
    budget: 1e6

  # With large costs GSEMO's population grows, while DEMO keeps one member per box.
  - name: multicut
    problem: multicut
    instances:
      - {generator: gnm, n: 30, m: 90, pairs: 3, cmax: [2^4, 2^10, 2^30]}
    algorithms:
      - {name: [gsemo, demo]}
    trials: 20
    budget: 1e7
