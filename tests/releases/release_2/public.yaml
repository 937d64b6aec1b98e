# What release 2 added. See ../README.md.
names:
  - mom.results.budget.entry:BudgetEntry
  - mom.results.ground_wave:GroundWave
  - mom.results.surface_currents:SurfaceCurrent
  - mom.studies.optimization:Optimum
  - mom.studies.search:Progress
  - mom.results.reception:Reception
  - mom.results.reception:ReceivingLoad
  - mom.studies.study:StudyResult
  - mom.studies.sensitivity:Effect
  - mom.studies.sensitivity:Sensitivity
outputs:
  sensitivity.json:
    - sensitivity sender.yaml --json
  noise.json:
    - run sender.yaml --sky 200 --earth 290 --lobes --json
  received.json:
    - run receiver.yaml --json
  received.csv:
    - run receiver.yaml -o received.csv
  result.json:
    - run configs/monopole.yaml -f 145MHz --power 100W --json
  pattern.sphere.csv:
    - run configs/monopole.yaml -f 145MHz --step 90 -o pattern.sphere.csv
  exposure.json:
    - exposure sender.yaml --power 100W --point 3,0,1 --json
  exposure.csv:
    - exposure sender.yaml --power 100W --point 3,0,1 -o exposure.csv
  ground-wave.json:
    - ground-wave configs/monopole.yaml --distance 1km --json
  match.json:
    - match configs/monopole.yaml --json
  plates.json:
    - run plate.yaml --json
records:
  grid: study configs/monopole.yaml --vary antenna.height=410,470,530 -f 140MHz:150MHz:3
  search: optimize configs/yagi_optimize.yaml --solves 4 --starts 1
inputs:
  sender.yaml: |
    frequency: 145 MHz
    antenna: {type: monopole, height: 0.49, diameter: 1 mm}
    feed: gap
  receiver.yaml: |
    frequency: 300 MHz
    antenna: {type: dipole, length: 0.48, diameter: 2 mm}
    feed: coax
    loads: [{at: 0.3, resistance: 10}]
    incident: {theta: 60}
  plate.yaml: |
    frequency: 300 MHz
    antenna: {type: wires, plates: [{corners: [[0, 0, 0], [0.2, 0, 0], [0.2, 0.1, 0], [0, 0.1, 0]]}]}
    incident: {theta: 20}
