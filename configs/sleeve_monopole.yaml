name: Sleeve monopole for 23 cm
units: mm
frequency: {start: 0.9 GHz, stop: 1.8 GHz, points: 91}
ground: perfect
antenna:
  type: body
  outline: [[6, 0], [6, 20], [1.5, 20], [1.5, 58], [0, 58]]
  feed_at: [1.5, 20]
feed: {impedance: 50, permittivity: 2.1, aperture: modal}
