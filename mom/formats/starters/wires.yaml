# Any wires. They are joined wherever one ends on another. Solve it with: frill run FILE
name: Ground-plane antenna for 2 m
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 135 MHz, stop: 155 MHz, points: 41}

antenna:
  type: wires
  diameter: 3               # of every wire that has none of its own
  wires:
    - {name: whip, from: [0, 0, 0], to: [0, 0, 478]}
    - name: radial          # or points: [...], arc: {...}, helix: {...}
      from: [0, 0, 0]
      to: [360, 0, -360]
      copies: {count: 4, rotate: [0, 0, 90]}

feed: {wire: whip, at: start, impedance: 50}   # or at: [x, y, z]; list several under feeds

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# loads: [{wire: whip, at: 50%, inductance: 20 nH, q: 200}]
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
