# One of the cases of Tsai (1972), in sizes of our own: a ring slot in the flat base of a cone.
name: Ring slot in the base of a cone
units: mm
frequency: {start: 2 GHz, stop: 3 GHz, points: 51}
antenna: {type: slot, inner_diameter: 24, outer_diameter: 29, mount: {type: cone, diameter: 72, height: 120}}
feed: {aperture: modal}
