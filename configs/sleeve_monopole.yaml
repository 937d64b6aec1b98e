name: Sleeve monopole for 23 cm
units: mm
parameters: {height: 58, sleeve_height: 20, sleeve_radius: 6, rod_radius: 1.5}
frequency: {start: 0.9 GHz, stop: 1.8 GHz, points: 91}
ground: perfect
antenna:
  type: body
  outline:
    - [sleeve_radius, 0]
    - [sleeve_radius, sleeve_height]
    - [rod_radius, sleeve_height]
    - [rod_radius, height]
    - [0, height]
  feed_at: [rod_radius, sleeve_height]
feed: {impedance: 50, permittivity: 2.1, aperture: modal}
