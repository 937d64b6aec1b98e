# Bare copper wire in free space, with a 2 inch centre insulator and a 75-ohm feeder.
name: Half-wave dipole for 20 m
frequency: {start: 13.5 MHz, stop: 15 MHz, step: 25 kHz}
antenna:
  type: dipole
  length: 33.7 ft
  diameter: 12 AWG
  material: copper
feed: {type: gap, width: 2 in}
reference_impedance: 75
