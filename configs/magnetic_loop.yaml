name: Tuned 1 m loop for 20 m, fed in series
frequency: {start: 13.9 MHz, stop: 14.3 MHz, points: 401}
antenna:
  type: loop
  loop_diameter: 1
  diameter: 22 mm
  material: copper
  capacitor: {capacitance: 48.1 pF, q: 3000, width: 50 mm}
  rotate: [90, 0, 0]
reference_impedance: 0.25
