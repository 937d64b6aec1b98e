name: Seven-turn helix for 13 cm on a ground plane
units: mm
frequency: {start: 2 GHz, stop: 2.8 GHz, points: 41}
ground: perfect
antenna:
  type: wires
  diameter: 1.5
  wires:
    - {name: post, from: [20.5, 0, 0], to: [20.5, 0, 8]}
    - helix: {from: [20.5, 0, 8], turns: 7, pitch: 28}
feed: {wire: post, at: start, outer_diameter: 5, permittivity: 2.1}  # a 50-ohm connector with PTFE
reference_impedance: 140
