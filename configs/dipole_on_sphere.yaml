# One of the cases of Tsai (1972), in sizes of our own: two opposite rods on a sphere, fed in series.
name: Dipole on a sphere for 70 cm
units: mm
frequency: {start: 380 MHz, stop: 480 MHz, points: 101}
antenna: {type: dipole, length: 330, diameter: 4, tip: flat, mount: {type: sphere, diameter: 300}}
feed: {impedance: 50, permittivity: 2.1}
reference_impedance: 100
