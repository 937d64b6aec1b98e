# Written by releases.pin.
"configs/corner_reflector.yaml": |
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
"configs/coupled_loop.yaml": |
  # A magnetic loop of copper pipe, tuned at the top and fed through a small loop at the bottom.
  name: 1 m loop for 20 m with a coupling loop
  frequency: 14.1 MHz
  antenna:
    type: wires
    material: copper
    wires:
      - {name: main, arc: {axis: y, from: [0, 0, -0.5]}, diameter: 22 mm}
      - {name: coupling, arc: {centre: [0, 0, -0.38], axis: y, from: [0, 0, -0.45]}, diameter: 4 mm}
  feed: {type: gap, wire: coupling, at: start, width: 10 mm}
  loads:
    - {wire: main, at: 50%, capacitance: 47.435 pF, q: 3000, width: 50 mm}
"configs/end_fed_half_wave.yaml": |
  # A half wave for 40 m that slopes up from its 49:1 transformer, with a counterpoise of 2 m and 15 m of coax.
  name: 40 m end-fed half wave
  frequency: {start: 6.7 MHz, stop: 7.5 MHz, points: 9}
  antenna:
    type: wires
    diameter: 1.5 mm
    material: copper
    wires:
      - {name: radiator, from: [0, 0, 3], to: [18.5, 0, 9.8]}
      - {name: counterpoise, from: [0, 0, 1], to: [0, 0, 3]}
  ground: average
  feed: {node: rig}
  lines:
    - {from: rig, to: box, cable: RG-58, length: 15}
  networks:
    - {type: transformer, from: box, to: {at: [0, 0, 3], width: 20 mm}, impedance_ratio: 49, inductance: 8 uH, q: 10}
"configs/field_probe.yaml": |
  name: 10 cm loop as a field probe on 50 ohms
  frequency: {start: 1 MHz, stop: 100 MHz, points: 11, spacing: log}
  antenna:
    type: loop
    loop_diameter: 100 mm
    diameter: 2 mm
    material: copper
  feed: {type: gap, width: 2 mm}
  # The wave's magnetic field runs along the loop's axis.
  incident: {theta: 90, phi: 90, polarization: phi, amplitude: 1 V/m}
"configs/handset_whip.yaml": |
  # A quarter-wave whip near a corner of the top of a hand-held radio, whose metal case is the antenna's other half.
  name: Whip on a 70 cm handset
  units: mm
  frequency: {start: 415 MHz, stop: 455 MHz, points: 5}
  material: aluminum
  antenna:
    type: monopole
    height: 172
    diameter: 1.3
    mount: {type: box, size: [58, 32, 110], at: [19, 6]}
  feed: {impedance: 50, permittivity: 2.1}
"configs/helix_13cm.yaml": |
  name: Seven-turn helix for 13 cm on a ground plane
  units: mm
  frequency: {start: 2 GHz, stop: 2.8 GHz, points: 41}
  ground: perfect
  antenna:
    type: wires
    diameter: 1.5
    wires:
      - {name: post, from: [20.5, 0, 0], to: [20.5, 0, 8]}
      - helix: {from: [20.5, 0, 8], turns: 7, pitch: 28}
  feed: {wire: post, at: start, outer_diameter: 5, permittivity: 2.1}  # a 50-ohm connector with PTFE
  reference_impedance: 140
"configs/sleeve_monopole.yaml": |
  name: Sleeve monopole for 23 cm
  units: mm
  parameters: {height: 58, sleeve_height: 20, sleeve_radius: 6, rod_radius: 1.5}
  frequency: {start: 0.9 GHz, stop: 1.8 GHz, points: 91}
  ground: perfect
  antenna:
    type: body
    outline:
      - [sleeve_radius, 0]
      - [sleeve_radius, sleeve_height]
      - [rod_radius, sleeve_height]
      - [rod_radius, height]
      - [0, height]
    feed_at: [rod_radius, sleeve_height]
  feed: {impedance: 50, permittivity: 2.1, aperture: modal}
"configs/vertical_40m.yaml": |
  # A quarter-wave vertical for 40 m, fed at its foot against 32 radials that lie 5 cm deep in average soil.
  name: 40 m vertical over buried radials
  frequency: {start: 7.0 MHz, stop: 7.3 MHz, points: 7}
  antenna: {type: monopole, height: 10.0, diameter: 25 mm, material: aluminium_6063}
  ground:
    soil: average
    radials: {count: 32, length: 10, diameter: 1.5 mm, depth: 5 cm, material: copper}
  feed: {type: gap}
"configs/yagi_stack_70cm.yaml": |
  # Four six-element Yagis for 70 cm, fed in phase. The parasitic elements are bonded through a 20 mm boom,
  # so each length is the one to cut, and the empirical boom correction is taken off it for the solve.
  name: Four Yagis for 70 cm
  units: mm
  design_frequency: 432 MHz
  frequency: {start: 428 MHz, stop: 436 MHz, points: 5}
  antenna:
    type: yagi
    diameter: 2
    material: aluminium
    boom: {diameter: 20, mounting: bonded}
    stack: {count: [2, 2], spacing: [950, 850]}
    elements:
      - {position: 0, length: 362}
      - {position: 104, length: 338.5, driven: true}
      - {position: 157, length: 329}
      - {position: 305, length: 324}
      - {position: 492, length: 322}
      - {position: 674, length: 305.5}
  feed: {type: coax, impedance: 50, permittivity: 2.1}
"examples/convergence.py": |
  """Three series for one dipole: how fast each converges.

  The default Galerkin method and plain point matching both grade their Fourier series toward the feed and the tips.
  Plain cosines at evenly spaced match points do not, and miss the fine detail of the charge there.
  """

  import numpy as np
  from matplotlib.figure import Figure

  import mom
  from frillsrc import Frill
  from frillsrc.constants import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT

  # The wavelength is one metre.
  FREQUENCY, K = SPEED_OF_LIGHT, 2 * np.pi
  ARM, RADIUS, COAX_RADIUS = 0.25, 0.001, 0.0023


  def solved(**solver):
      antenna, feed = mom.Dipole(length=2 * ARM, radius=RADIUS), mom.CoaxFeed(outer_radius=COAX_RADIUS)
      return mom.solve(mom.Problem(antenna=antenna, feed=feed, frequency=FREQUENCY, solver=solver)).impedance[
          0, 0
      ]


  def plain_cosines(terms):
      """Pocklington's equation with I = sum of c_n cos(w_n z) on the wire's surface, matched on its axis."""
      w = (np.arange(terms) + 0.5) * np.pi / ARM
      match = np.arange(terms)[:, None] * ARM / terms

      def green(z):
          distance = np.hypot(match - z, RADIUS)
          return np.exp(-1j * K * distance) / distance

      # The midpoint rule, in steps of an eighth of the radius.
      step = RADIUS / 8
      z = np.arange(-ARM + step / 2, ARM, step)
      along = green(z) @ np.cos(np.outer(z, w)) * step * (K**2 - w**2)
      from_tips = (green(ARM) + green(-ARM)) * w * np.sin(w * ARM)
      matrix = 1j * FREE_SPACE_IMPEDANCE / (4 * np.pi * K) * (along + from_tips)
      incident = Frill(RADIUS, COAX_RADIUS).fields(0.0, match[:, 0], K).e_z
      return 1 / np.linalg.solve(matrix, incident).sum()


  converged = solved(terms=64)
  print(f"{FREQUENCY / 1e6:.0f} MHz, converged: {converged:.3f} ohm")
  series = {
      "Plain cosines, even match points": (plain_cosines, [3, 4, 6, 8, 12, 18, 28, 42, 64, 96]),
      "Point matching": (
          lambda terms: solved(method="point_matching", terms=terms),
          [3, 4, 6, 8, 12, 18, 28, 42],
      ),
      "Galerkin (default)": (lambda terms: solved(terms=terms), [3, 4, 6, 8, 12, 18, 28, 42]),
  }

  figure = Figure(figsize=(7, 4.6), layout="constrained")
  axes = figure.add_subplot()
  for label, (impedance, counts) in series.items():
      found = np.array([impedance(terms) for terms in counts])
      axes.loglog(counts, np.abs(found / converged - 1), "o-", label=label)
      print(f"{label}, 18 terms: {found[counts.index(18)]:.3f} ohm")
  axes.axhline(1e-3, color="grey", linestyle=":", label="Default tolerance")
  axes.set_xticks([3, 6, 12, 24, 48, 96], ["3", "6", "12", "24", "48", "96"])
  axes.set_xticks([], minor=True)
  axes.set(
      xlabel="Terms on each arm",
      ylabel="Relative error of the impedance",
      title=f"A half-wave dipole of radius {RADIUS} λ",
  )
  axes.legend()
  axes.grid(alpha=0.3)
  figure.savefig("convergence.png", dpi=90)
"examples/ground_plate.py": |
  """Square beside round: a whip's impedance and pattern against the width of its ground plate."""

  import numpy as np
  from matplotlib.figure import Figure

  import mom

  FREQUENCY, WAVELENGTH = 433e6, 299_792_458 / 433e6
  ROD = {"height": "163 mm", "diameter": "3 mm", "tip": "flat"}
  SHOWN = (0.5, 1.5)


  def on(mount):
      return mom.solve(mom.Problem(antenna=mom.Monopole(**ROD, mount=mount), frequency=FREQUENCY))


  # By their width in wavelengths: a disc's diameter, and a square's side.
  discs = {width: on({"type": "disc", "radius": width * WAVELENGTH / 2}) for width in np.arange(8, 31) / 20}
  squares = {width: on({"type": "plate", "size": [width * WAVELENGTH] * 2}) for width in np.arange(4, 16) / 10}
  plane = on(None)

  figure = Figure(figsize=(12.5, 4.8))
  figure.subplots_adjust(left=0.06, right=0.97, bottom=0.12, top=0.92, wspace=0.25)
  curves = figure.add_subplot(131, xlabel="Diameter or side (wavelengths)", ylabel="Ohms", title="Impedance")
  for part, name, colour in ((np.real, "R", "C0"), (np.imag, "X", "C1")):
      for results, style, shape in ((discs, "-", "disc"), (squares, "s--", "square")):
          ohms = [part(result.impedance[0, 0]) for result in results.values()]
          curves.plot(list(results), ohms, style, color=colour, label=f"{name}, {shape}")
      curves.axhline(part(plane.impedance[0, 0]), color=colour, linestyle=":", label=f"{name}, infinite plane")
  curves.set_ylim(bottom=-24)
  curves.legend(ncols=2, fontsize="small", loc="lower center")
  curves.grid(alpha=0.3)

  theta = np.linspace(-180, 180, 721)
  for place, width in enumerate(SHOWN, 2):
      chart = figure.add_subplot(1, 3, place, projection="polar")
      for label, result, phi, style in (
          ("Disc", discs[width], 0, "C2-"),
          ("Square, toward a side", squares[width], 0, "C3-"),
          ("Square, toward a corner", squares[width], 45, "C3--"),
          ("Infinite plane", plane, 0, "k:"),
      ):
          chart.plot(
              np.radians(theta), np.maximum(result.pattern(theta, phi).gain_dbi, -20), style, label=label
          )
      chart.set(theta_zero_location="N", theta_direction=-1, ylim=(-20, 6), yticks=range(-15, 6, 5))
      chart.set_rlabel_position(180)
      chart.set_title(f"Gain (dBi), {width:g} λ wide")
  figure.legend(handles=chart.lines, loc="lower right", ncols=4, frameon=False)
  figure.savefig("ground_plate.png", dpi=80)

  cases = {
      f"{shape} {width:g} wavelengths wide": results[width]
      for width in SHOWN
      for shape, results in (("disc", discs), ("square", squares))
  }
  for name, result in (cases | {"infinite plane": plane}).items():
      print(
          f"{FREQUENCY / 1e6:.0f} MHz, {name}: {result.impedance[0, 0]:.1f} ohm, "
          f"{result.peak_gain_dbi[0]:.1f} dBi at {90 - result.peak_direction[0, 0]:.0f} degrees"
      )
"examples/radials.py": |
  """How many radials, and how long? A 40 m vertical's gain and resistance over average soil, in out/radials.png."""

  from pathlib import Path

  import numpy as np
  from matplotlib.figure import Figure

  import mom

  problem = mom.load(Path(__file__).parent.parent / "configs" / "vertical_40m.yaml")
  counts, lengths = np.array([4, 8, 16, 32, 64]), np.array([2.5, 5, 10, 15])


  def solved(count: int, length: float) -> mom.Result:
      ground = mom.Ground(soil="average", radials=mom.Radials(count=count, length=length, material="copper"))
      return mom.solve(problem.replace(ground=ground), "7.1 MHz", tolerance=1e-2)


  results = [[solved(count, length) for count in counts] for length in lengths]
  gain = np.array([[result.peak_gain_dbi[0] for result in row] for row in results])
  resistance = np.array([[result.impedance[0, 0].real for result in row] for row in results])
  wire = np.outer(lengths, counts)

  print("The best of these screens at 7.1 MHz, for the wire that you have:")
  for budget in (20, 40, 80, 160, 320, 1000):
      row, column = np.unravel_index(np.where(wire <= budget, gain, -np.inf).argmax(), gain.shape)
      print(
          f"{budget:4} m: {counts[column]:2} radials of {lengths[row]:4g} m, {gain[row, column]:5.2f} dBi, "
          f"{resistance[row, column]:.0f} ohm"
      )

  figure = Figure(figsize=(10, 4), layout="constrained")
  left, right = figure.subplots(1, 2)
  for row, length in enumerate(lengths):
      left.semilogx(wire[row], gain[row], "o-", label=f"{length:g} m")
      right.semilogx(counts, resistance[row], "o-", label=f"{length:g} m")
  left.set(xlabel="Wire in the ground (m)", ylabel="Peak gain (dBi)", title="4 to 64 radials, at 7.1 MHz")
  right.set(xlabel="Radials", ylabel="Resistance (Ω)", title="At the feed")
  for axes, ticks in ((left, [10, 30, 100, 300, 1000]), (right, counts)):
      axes.set_xticks(ticks, map(str, ticks))
      axes.minorticks_off()
      axes.grid(alpha=0.3)
      axes.legend(title="Length of each")
  Path("out").mkdir(exist_ok=True)
  figure.savefig("out/radials.png", dpi=120)
"starters/monopole.yaml": |
  # A vertical wire on a perfect ground plane. Solve it with: frill run FILE
  name: Quarter-wave monopole for 2 m
  units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

  # One value (145 MHz), a list, or a sweep.
  frequency: {start: 135 MHz, stop: 155 MHz, points: 41}

  antenna:
    type: monopole
    height: 494               # from the plane to the tip
    diameter: 2               # or radius, or a gauge such as 12 AWG
    # mount: {type: plate, size: [1200, 900]}   # in place of the endless plane; or a box, disc, cylinder, sphere

  feed:
    type: coax                # the wire is the coax's inner conductor; or gap, with a width
    impedance: 50             # ohms; or give the shield's outer_radius
    permittivity: 2.1         # of the line's filling: PTFE

  # Optional keys; remove the '#' to use one.
  # material: copper            # or a conductivity in S/m; lossless unless given
  # reference_impedance: 75     # ohms, for the SWR; the coax's impedance or 50 unless given
  # solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
