name: Three-element quad for 2 m
units: mm
frequency: {start: 140 MHz, stop: 150 MHz, points: 101}
antenna:
  type: wires
  diameter: 12 AWG
  material: copper
  wires:
    - name: reflector
      points: [[0, -277, -277], [0, 277, -277], [0, 277, 277], [0, -277, 277], [0, -277, -277]]
    - name: driver
      points: [[340, -266, -266], [340, 266, -266], [340, 266, 266], [340, -266, 266], [340, -266, -266]]
    - name: director
      points: [[760, -252, -252], [760, 252, -252], [760, 252, 252], [760, -252, 252], [760, -252, -252]]
feed: {at: [340, 0, -266], impedance: 50}
