# A ring of copper tube about one wavelength round. The SWR is for 112 ohms, which a quarter wave of
# 75-ohm cable turns into 50.
name: Full-wave loop for 2 m
units: mm
frequency: {start: 130 MHz, stop: 160 MHz, points: 121}
antenna:
  type: loop
  loop_radius: 352
  diameter: 6
  material: copper
feed: {type: coax, impedance: 75, permittivity: 2.1}
reference_impedance: 112
