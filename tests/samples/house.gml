graph [
  node [
    id 0
    label "6"
    weight 2
  ]
  node [
    id 1
    label "7"
    weight 6
  ]
  node [
    id 2
    label "5"
    weight 9
  ]
  node [
    id 3
    label "4"
    weight 15
  ]
  node [
    id 4
    label "3"
    weight 4
  ]
  node [
    id 5
    label "2"
    weight 1
  ]
  node [
    id 6
    label "1"
    weight 3
  ]
  edge [
    source 0
    target 1
    weight 6
  ]
  edge [
    source 0
    target 3
    weight 11
  ]
  edge [
    source 1
    target 2
    weight 1
  ]
  edge [
    source 2
    target 3
    weight 4
  ]
  edge [
    source 2
    target 4
    weight 3
  ]
  edge [
    source 3
    target 5
    weight 10
  ]
  edge [
    source 4
    target 5
    weight 5
  ]
  edge [
    source 4
    target 6
    weight 2
  ]
  edge [
    source 5
    target 6
    weight 4
  ]
]
