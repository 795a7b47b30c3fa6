# The time of the (1+1) EA to the optimum on odd paths, against n.
experiments:
  - problem: vertex-cover
    instances: {generator: path, n: [11, 21, 41, 81, 161, 321, 641, 1001]}
    algorithms: {name: ea, engine: skip, target: optimum}
    budget: 100*n^4
    trials: 100
