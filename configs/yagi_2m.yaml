# Six 6 mm aluminium elements on a 2 m boom: about 11 dBi, and a direct match to 50 ohms over 144-146 MHz.
# The close first director does the matching. The lengths are for elements insulated from the boom.
name: Six-element Yagi for 2 m
units: mm
frequency: {start: 140 MHz, stop: 150 MHz, points: 201}
antenna:
  type: yagi
  diameter: 6
  material: aluminium
  elements:
    - {position: 0, length: 1046}
    - {position: 310, length: 1009, driven: true}
    - {position: 468, length: 949}
    - {position: 909, length: 933}
    - {position: 1466, length: 927}
    - {position: 2007, length: 878}
feed: {type: coax, impedance: 50, permittivity: 2.1}
