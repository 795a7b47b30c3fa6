# The time of the (1+1) EA to the optimum on odd paths, against n.
experiments:
  - problem: vertex-cover
    instances: {generator: path, n: [11, 15, 21, 31, 41, 61, 81]}
    algorithms: {name: ea, target: optimum}
    budget: 100*n^4
    trials: 100
