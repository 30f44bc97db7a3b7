graph [
  node [
    id 0
    label "Ann"
    sex "F"
  ]
  node [
    id 1
    label "Cy"
    sex "F"
  ]
  node [
    id 2
    label "Day"
    sex "F"
  ]
  node [
    id 3
    label "Bo"
    sex "M"
  ]
  node [
    id 4
    label "Jos&#233;"
    sex "M"
  ]
  node [
    id 5
    label "Eli"
    sex "M"
  ]
  edge [
    source 0
    target 3
  ]
  edge [
    source 0
    target 4
  ]
  edge [
    source 1
    target 3
  ]
  edge [
    source 2
    target 4
  ]
  edge [
    source 2
    target 5
  ]
]
