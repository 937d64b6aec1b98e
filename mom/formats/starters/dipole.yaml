# A straight wire along z in free space, fed at its centre. Solve it with: frill run FILE
name: Half-wave dipole for 2 m
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 135 MHz, stop: 155 MHz, points: 41}

antenna:
  type: dipole
  length: 975               # from tip to tip
  diameter: 6               # or radius, or a gauge such as 12 AWG

feed:
  type: gap                 # or coax, with an impedance or an outer_radius
  width: 10

# Optional keys; remove the '#' to use one.
# material: aluminium         # or a conductivity in S/m; lossless unless given
# reference_impedance: 75     # ohms, for the SWR; the coax's impedance or 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
