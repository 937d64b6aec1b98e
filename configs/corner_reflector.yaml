# A half-wave dipole in a 90-degree corner of two aluminium sheets, which fires along +x.
name: Corner reflector for 23 cm
units: mm
parameters: {spacing: 75, length: 98, side: 230, sheet_height: 200}
frequency: {start: 1240 MHz, stop: 1300 MHz, points: 5}
material: aluminum
antenna:
  type: dipole
  length: length
  diameter: 3
  plates:
    - name: sheet
      corners:
        - [0, 0, -sheet_height / 2]
        - [side, 0, -sheet_height / 2]
        - [side, 0, sheet_height / 2]
        - [0, 0, sheet_height / 2]
      rotate: [0, 0, 45]
      move: [-spacing, 0, 0]
      mirror: y
feed: {type: gap, width: 4}
