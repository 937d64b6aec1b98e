# A small frill, in wavelengths of one metre. Map it with: frill fields configs/frill.yaml -o frill.png
name: Frill of radii 0.003 and 0.005 wavelengths
units: wavelength
design_frequency: 299.792458 MHz
frequency: 299.792458 MHz
frill: {inner_radius: 0.003, outer_radius: 0.005}
fields:
  plane: {x: [0, 0.012], y: 0, z: [0.0001, 0.008]}
  components: [e_rho, e_z, e, h_phi]
