# frill study configs/yagi_tolerance.yaml -o spread.png
name: 2 m Yagi, built to 2 mm
units: mm
frequency: {start: 144 MHz, stop: 146 MHz, points: 3}
antenna:
  type: yagi
  diameter: 6
  elements:
    - {position: 0, length: 995}
    - {position: 592, length: 962, driven: true}
    - {position: 1003, length: 868}
study:
  scatter:
    antenna.elements.*.length: 2
    antenna.elements.*.position: 2
  samples: 200
  seed: 1
  goals: [swr <= 1.18, front_to_back >= 13]
