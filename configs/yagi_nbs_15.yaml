# The 4.2-wavelength design of P. P. Viezbicke, "Yagi Antenna Design", NBS Technical Note 688 (1976),
# which measured 14.2 dBd (16.35 dBi). The dimensions follow S. Burns's transcription
# (github.com/stevenmburns/antenna-problem-decks), which also gives the length of the straight driven element.
# Change design_frequency and the sweep to scale it to another band.
name: NBS 15-element Yagi
units: wavelength
design_frequency: 400 MHz
frequency: {start: 380 MHz, stop: 420 MHz, points: 201}
antenna:
  type: yagi
  diameter: 0.0085
  elements:
    - {position: -0.2, length: 0.475}
    - {position: 0, length: 0.43874, driven: true}
    - {position: 0.308, length: 0.424}
    - {position: 0.616, length: 0.424}
    - {position: 0.924, length: 0.420}
    - {position: 1.232, length: 0.407}
    - {position: 1.540, length: 0.403}
    - {position: 1.848, length: 0.398}
    - {position: 2.156, length: 0.394}
    - {position: 2.464, length: 0.390}
    - {position: 2.772, length: 0.390}
    - {position: 3.080, length: 0.390}
    - {position: 3.388, length: 0.390}
    - {position: 3.696, length: 0.390}
    - {position: 4.004, length: 0.390}
