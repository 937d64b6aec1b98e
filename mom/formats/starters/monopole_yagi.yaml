# A row of vertical wires along x on a perfect ground plane, one of them driven.
# Solve it with: frill run FILE
name: Four-element monopole Yagi for 70 cm
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 425 MHz, stop: 445 MHz, points: 21}

antenna:
  type: monopole_yagi
  diameter: 4               # or radius; an element may have its own
  elements:                 # position along the row, and height above the plane
    - {position: 0, height: 164.5}
    - {position: 194, height: 169.5, driven: true}
    - {position: 238, height: 150}
    - {position: 386, height: 147}

feed:
  type: coax                # at the driven element's foot; or gap, with a width
  impedance: 50             # ohms; or give the shield's outer_radius
  permittivity: 2.1         # of the line's filling: PTFE

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# reference_impedance: 75     # ohms, for the SWR; the coax's impedance or 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
