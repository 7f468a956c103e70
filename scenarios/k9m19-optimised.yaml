# The K-9M-19 antenna and its receiver, searched together under the paper's own model.
name: K-9M-19 optimised
baseline: k9m19-as-flown.yaml
ionosphere: kamada-night
model: kamada
objective: rms                # `worst` would be set by the sheath resonance, which no receiver removes
antenna:
  kind: whip
  elements: {min: 2, max: 6}
  length: {min: 0.5 m, max: 3 m}
  radius: {min: 1 mm, max: 8 mm}
  material: aluminium
  wall: 0.4 mm
receiver:
  - shunt: {c: 5 pF}                          # the mount's stray capacitance
  - network:                                  # any ladder of up to so many parts, to block the spin signal
      parts: 3
      r: {min: 100 kΩ, max: 1 GΩ}
      c: {min: 10 pF, max: 10 nF}
amplifier: {capacitance: 3 pF}
spin: 2 Hz
limits:
  min_spin_rejection: 40 dB
  max_mass: 250 g
  min_bending_frequency: 6 Hz
assumptions:
  - The ranges and limits are examples, not the paper's. The baseline's radius and receiver are assumed.
  - The ionosphere is reconstructed from the paper's text, and fitted to its two resonance heights.
