# A quarter-wave whip near a corner of the top of a hand-held radio, whose metal case is the antenna's other half.
name: Whip on a 70 cm handset
units: mm
frequency: {start: 415 MHz, stop: 455 MHz, points: 5}
material: aluminum
antenna:
  type: monopole
  height: 172
  diameter: 1.3
  mount: {type: box, size: [58, 32, 110], at: [19, 6]}
feed: {impedance: 50, permittivity: 2.1}
