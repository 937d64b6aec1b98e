# frill optimize configs/yagi_optimize.yaml
# The start is even: equal spacings and equal directors.
name: Six-element Yagi for 2 m
units: mm
frequency: {start: 144 MHz, stop: 146 MHz, points: 5}
parameters:
  reflector: 1020
  driven: 970
  director1: 910
  director2: 910
  director3: 910
  director4: 910
  space1: 450
  space2: 450
  space3: 450
  space4: 450
  space5: 450
  boom: space1 + space2 + space3 + space4 + space5
material: aluminium
antenna:
  type: yagi
  diameter: 6
  elements:
    - {position: 0, length: reflector}
    - {position: space1, length: driven, driven: true}
    - {position: space1 + space2, length: director1}
    - {position: space1 + space2 + space3, length: director2}
    - {position: boom - space5, length: director3}
    - {position: boom, length: director4}
optimize:
  vary:
    reflector: [970, 1100]
    driven: [920, 1030]
    director*: [820, 970]
    space*: [80, 800]
  goals:
    - gain >= 11
    - front_to_back >= 20
    - swr <= 1.3
    - boom <= 1.2 * c / 146 MHz
