# A half circle in the xz plane on a perfect ground plane, fed at one foot and grounded at the other.
# Solve it with: frill run FILE
name: Half loop for 70 cm
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 400 MHz, stop: 470 MHz, points: 36}

antenna:
  type: half_loop
  loop_radius: 118          # to the wire's axis; or loop_diameter
  diameter: 2               # of the wire; or radius, or a gauge such as 12 AWG

feed:
  type: coax                # the wire is the coax's inner conductor; or gap, with a width
  impedance: 75             # ohms; or give the shield's outer_radius
  permittivity: 2.1         # of the line's filling: PTFE

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# reference_impedance: 50     # ohms, for the SWR; the coax's impedance or 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
