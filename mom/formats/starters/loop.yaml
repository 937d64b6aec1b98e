# A circle in the xy plane in free space, fed on +x. Solve it with: frill run FILE
name: One-wavelength loop for 2 m
units: mm                   # of bare lengths: m, cm, mm, in or ft; any length may carry its own

# One value (145 MHz), a list, or a sweep.
frequency: {start: 135 MHz, stop: 155 MHz, points: 41}

antenna:
  type: loop
  loop_radius: 350          # to the wire's axis; or loop_diameter
  diameter: 4               # of the wire; or radius, or a gauge such as 12 AWG

feed:
  type: coax                # the wire is the coax's inner conductor; or gap, with a width
  impedance: 50             # ohms; or give the shield's outer_radius
  permittivity: 2.1         # of the line's filling: PTFE

reference_impedance: 140    # ohms, for the SWR: about the loop's resistance at resonance

# Optional keys; remove the '#' to use one.
# material: copper            # or a conductivity in S/m; lossless unless given
# solver: {tolerance: 1e-4}   # relative error of the impedance; the default is 1e-3
