# The dual greedy against the optimum, on knapsack cover (one point) and on lines of points.
seed: 1
experiments:
  - problem: flow-cover
    instances: {generator: intervals, n: [1, 5, 20], m: 25, multiplicity: [1, 3], cmax: 100, copies: 20}
    algorithms: [dual-greedy, ilp]
