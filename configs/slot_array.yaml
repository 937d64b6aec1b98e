# Four air-filled 50-ohm lines that end flush in a ground plane, half a wavelength apart at 2.45 GHz.
name: Row of four ring slots
units: mm
frequency: {start: 2 GHz, stop: 2.8 GHz, points: 17}
antenna:
  type: slot
  inner_radius: 10
  outer_radius: 23
  positions: [[0, 0], [61, 0], [122, 0], [183, 0]]
feed: {aperture: modal}
fields: {power: 1 kW, frequency: 2.45 GHz}
