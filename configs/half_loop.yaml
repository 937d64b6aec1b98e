# Half of a one-wavelength loop on a large ground plane. One foot continues the centre pin of a 75-ohm
# connector and the other is soldered to the plane.
name: Half loop for 70 cm
units: mm
frequency: {start: 385 MHz, stop: 485 MHz, points: 101}
antenna:
  type: half_loop
  loop_radius: 118
  diameter: 2
  material: copper
feed: {type: coax, impedance: 75, permittivity: 2.1}
