# A magnetic frill alone in free space. Map its field with: frill fields FILE -o map.png
name: Frill the size of an N connector
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own
frequency: 2.45 GHz

frill:
  inner_radius: 1.52        # or one radius alone, for a simple ring
  outer_radius: 3.5
  # centre: [0, 0, 0]
  # axis: [0, 0, 1]
  # method: accurate        # or one of the paper's, such as by_region

fields:                     # optional, as is each key in it
  plane: {x: [-8, 8], y: 0, z: [0.05, 8]}
  # In the place of the plane: line: {start: [0, 0, 0], stop: [0, 0, 20]}, or points: [[2, 0, 1], [0, 0, 5]]
  samples: [161, 81]
  voltage: 1 V              # peak; or the radiated power, as in power: 10 W
  breakdown: 3 MV/m         # peak strength of dry air at sea level
  components: [e, h, e_rho, e_z]
