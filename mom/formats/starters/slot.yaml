# Coax lines that end flush in a perfect ground plane. Solve them with: frill run FILE
name: Two ring slots
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (2 GHz), a list, or a sweep.
frequency: {start: 1 GHz, stop: 2.5 GHz, points: 16}

antenna:
  type: slot
  inner_radius: 10
  outer_radius: 23
  positions: [[0, 0], [70, 0]]    # [x, y] of each centre; leave it out for one slot

feed:
  aperture: modal           # with the line's higher modes; or tem, its TEM field alone
  permittivity: 1           # of the line's filling: air

# Optional keys; remove the '#' to use one.
# reference_impedance: 75     # ohms, for the SWR and the S-matrix; 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
