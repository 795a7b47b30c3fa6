experiments:
  - {problem: vertex-cover, instances: [edges.csv], algorithms: [dual-rls], trials: 2}
