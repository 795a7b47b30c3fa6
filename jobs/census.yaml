# The statements of four abstracts of the 15th Cologne-Twente Workshop, on all small graphs of their
# kind. It needs nauty's geng, and about three minutes on two cores.
experiments:
  - name: camby-caporossi
    problem: census
    instances:
      - &connected {generator: geng, n: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], connected: true}
      - {generator: geng, n: [11, 12, 13], connected: true, bipartite: true}
    algorithms:
      - name: exact
        keep: counts
        statements: [critical-cover, critical-cactus, above-five-thirds, critical-domination]

  - name: brause-henning
    problem: census
    instances:
      - &cubic {generator: geng, n: [4, 6, 8, 10, 12, 14, 16, 18], connected: true, min_degree: 3, max_degree: 3}
      - {<<: *cubic, n: [20, 22], bipartite: true}
    algorithms:
      - {name: exact, keep: counts, critical: false, statements: [cubic-two-fifths, cubic-four-elevenths]}

  - name: nakanishi
    problem: census
    instances:
      - *connected
      - {<<: *cubic, n: [12, 14, 16, 18]}
    algorithms:
      - {name: exact, keep: counts, critical: false, statements: [claw-free, cubic-above-a-third]}

  - name: pirzada-ganie
    problem: census
    instances:
      - {<<: *connected, n: [1, 2, 3, 4, 5, 6, 7, 8, 9]}
    algorithms:
      - name: exact
        keep: counts
        critical: false
        statements: [brouwer, laplacian-cover, laplacian-clique, laplacian-diameter, laplacian-biclique]
