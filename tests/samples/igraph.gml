Creator "evocover tests"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "Aachen"
    weight 3
  ]
  node
  [
    id 1
    name "Bad Ems"
    weight 1
  ]
  node
  [
    id 2
    name "Cottbus"
    weight 4
  ]
  node
  [
    id 3
    name "Düren"
    weight 15
  ]
  node
  [
    id 4
    name "Essen"
    weight 9
  ]
  node
  [
    id 5
    name "Fürth"
    weight 2
  ]
  node
  [
    id 6
    name "Gera"
    weight 6
  ]
  edge
  [
    source 1
    target 0
    weight 4
  ]
  edge
  [
    source 2
    target 0
    weight 2
  ]
  edge
  [
    source 2
    target 1
    weight 5
  ]
  edge
  [
    source 3
    target 1
    weight 10
  ]
  edge
  [
    source 4
    target 2
    weight 3
  ]
  edge
  [
    source 4
    target 3
    weight 4
  ]
  edge
  [
    source 5
    target 3
    weight 11
  ]
  edge
  [
    source 6
    target 4
    weight 1
  ]
  edge
  [
    source 6
    target 5
    weight 6
  ]
]
