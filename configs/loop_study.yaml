# frill study configs/loop_study.yaml -o loop.png -o loop.csv
name: "Coax-fed loop: size, wire and coax against admittance and resonance"
units: mm
frequency: {start: 115 MHz, stop: 175 MHz, points: 61}
parameters:
  size: 352     # the loop's radius
  wire: 3       # the wire's radius
  ratio: 2.3    # b/a of the coax
antenna: {type: loop, loop_radius: size, radius: wire}
feed: {type: coax, outer_radius: ratio * wire}
reference_impedance: 130
study:
  vary:
    size: {start: 310, stop: 400, points: 10}
    wire: [0.5, 2, 6]
    ratio: [1.5, 6]
