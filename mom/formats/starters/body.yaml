# A body of revolution about the z axis, drawn as [rho, z] points. Solve it with: frill run FILE
name: Conical monopole for 1 to 3 GHz
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (2 GHz), a list, or a sweep.
frequency: {start: 1 GHz, stop: 3 GHz, points: 41}

ground: perfect
antenna:
  type: body
  outline:                  # the coax's inner rim is at the first point, or at feed_at
    - [1.5, 0]
    - [50, 55]
    - {to: [0, 75], through: [27, 70]}    # an arc

feed: {impedance: 50}

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
