# A brass rod that continues the centre pin of a 50-ohm PTFE connector through a large ground plane.
name: Quarter-wave monopole for 2 m
units: mm
frequency: {start: 130 MHz, stop: 160 MHz, points: 121}
antenna:
  type: monopole
  height: 492
  diameter: 3
  material: brass
feed: {type: coax, impedance: 50, permittivity: 2.1}
