# A vertical wire on a perfect ground plane. Solve it with: frill run FILE
name: Quarter-wave monopole for 2 m
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 135 MHz, stop: 155 MHz, points: 41}

antenna:
  type: monopole
  height: 494               # from the plane to the tip
  diameter: 2               # or radius, or a gauge such as 12 AWG
  # mount: {type: plate, size: [1200, 900]}   # in place of the endless plane; or a box, disc, cylinder, sphere

feed:
  type: coax                # the wire is the coax's inner conductor; or gap, with a width
  impedance: 50             # ohms; or give the shield's outer_radius
  permittivity: 2.1         # of the line's filling: PTFE

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# reference_impedance: 75     # ohms, for the SWR; the coax's impedance or 50 unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
