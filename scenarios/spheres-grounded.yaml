# One of four antennas in stock sizes, each with a front end that suits it, for the same flight and limits:
#   whipz compare whip.yaml dipole.yaml spheres.yaml spheres-grounded.yaml
name: Spheres, grounded booms
ionosphere: esrange/*
antenna:
  kind: spheres
  length: {min: 1 m, max: 3 m}        # from the skin to a sphere's centre
  radius: {choices: [20 mm, 25 mm, 30 mm, 40 mm, 50 mm]}
  wall: 0.5 mm
  material: aluminium
  gap: 50 mm                          # from the boom's tip to the sphere
  boom:
    radius: {choices: [6 mm, 8 mm, 10 mm, 12.5 mm, 15 mm]}
    wall: 0.5 mm
    material: carbon-fibre
    grounded: true
  body: {radius: 0.15 m, length: 2.5 m}
  position: 0.25 m
receiver:
  - shunt: {c: 0.3 pF, stray: true}   # the follower sits inside the sphere, which shields it
  - series: {r: {min: 1 kΩ, max: 1 MΩ, series: E6}}       # keeps the input from oscillating
  - shunt: {r: 10 GΩ}                 # bias path
  - follower:
      bandwidth: 10 MHz
      phase_margin: 65 deg
      capacitance: 2 pF               # a sphere has only some picofarads, so it needs a small, noisier op-amp
      guard: 40 %                     # and a bootstrapped supply
      differential_capacitance: 2 pF
      bias_current: 2 pA
      voltage_noise: 14 nV/rtHz
      current_noise: 1 fA/rtHz
  - series: {r: {min: 10 Ω, max: 47 kΩ}}      # trims the gain
  - series: {c: {min: 1 nF, max: 100 nF}}     # blocks the spin signal
  - shunt: {r: 33 kΩ}
amplifier:
  capacitance: 2 pF
  bias_current: 10 pA
  voltage_noise: 5 nV/rtHz
  current_noise: 1.8 fA/rtHz
spin: 2 Hz
limits:
  min_spin_rejection: 40 dB
  max_noise: 600 nV/m/rtHz
  max_loop_gain: 0.9
  max_mass: 300 g
  min_bending_frequency: 6 Hz
