name: 20 m Yagi, 15 m above average soil
frequency: {start: 14 MHz, stop: 14.35 MHz, points: 36}
material: aluminium
ground: average
antenna:
  type: yagi
  height: 15
  diameter: 25 mm
  elements:
    - {position: 0, length: 10.62}
    - {position: 3.2, length: 10.06, driven: true}
    - {position: 7.0, length: 9.5}
