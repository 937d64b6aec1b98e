# A Yagi-Uda in free space, with its boom along x and its elements along y.
# Solve it with: frill run FILE
name: Three-element Yagi for 2 m
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 142 MHz, stop: 148 MHz, points: 25}

antenna:
  type: yagi
  diameter: 6               # or radius; an element may have its own
  elements:                 # position along the boom, and length from tip to tip
    - {position: 0, length: 995}
    - {position: 592, length: 962, driven: true}
    - {position: 1003, length: 868}

feed:
  type: coax                # at the driven element's centre; or gap, with a width
  impedance: 50             # ohms; or give the shield's outer_radius
  permittivity: 2.1         # of the line's filling: PTFE

# Optional keys; remove the '#' to use one.
# material: aluminium         # or a conductivity in S/m; lossless unless given
# reference_impedance: 75     # ohms, for the SWR; the coax's impedance or 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
