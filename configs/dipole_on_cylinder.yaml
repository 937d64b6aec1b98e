# One of the cases of Tsai (1972), in sizes of our own: a rod on each end of a can, fed in series.
name: Dipole on a cylinder for 70 cm
units: mm
frequency: {start: 380 MHz, stop: 480 MHz, points: 101}
antenna: {type: dipole, length: 330, diameter: 4, tip: flat, mount: {type: cylinder, diameter: 280, length: 200}}
feed: {impedance: 50, permittivity: 2.1}
reference_impedance: 75
