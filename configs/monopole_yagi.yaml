# A reflector, a driven monopole and two directors on a large ground plane, fed through it by 50-ohm coax.
name: Four-element monopole Yagi for 70 cm
units: mm
frequency: {start: 415 MHz, stop: 455 MHz, points: 81}
antenna:
  type: monopole_yagi
  diameter: 4
  material: brass
  elements:
    - {position: 0, height: 164.5}
    - {position: 194, height: 169.5, driven: true}
    - {position: 238, height: 150}
    - {position: 386, height: 147}
feed: {type: coax, impedance: 50, permittivity: 2.1}
