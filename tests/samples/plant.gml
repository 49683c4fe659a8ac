Creator "a text editor"
graph [
  directed 1
  node [ id "pump" label "Pump" graphics [ x 10 y 20 ] ]
  node [ id "tank" label "Tank&#10;No. 2" graphics [ x 110.0 y 20.0 ] ]
  node [ id "Kühler" LabelGraphics [ text "K&uuml;hler" ] graphics [ x 60.0 y 1.2e2 ] ]
  edge [ source "pump" target "tank" label "feed" ]
  edge [ source "tank" target "Kühler" label "overflow" ]
  edge [ source "Kühler" target "pump" label "return" ]
  edge [ source "pump" target "tank" label "spare" ]
  edge [ source "tank" target "tank" label "stirrer" ]
]
