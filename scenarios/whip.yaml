# One of four antennas in stock sizes, each with a front end that suits it, for the same flight and limits:
#   whipz compare whip.yaml dipole.yaml spheres.yaml spheres-grounded.yaml
name: Umbrella whip
ionosphere: esrange/*
antenna:
  kind: whip
  elements: 4
  length: {min: 0.3 m, max: 3 m}
  radius: {choices: [3 mm, 4 mm, 5 mm, 6 mm, 8 mm, 10 mm]}
  wall: 0.5 mm
  material: aluminium
  gap: 10 mm
  body: {radius: 0.15 m, length: 2.5 m}
  position: 0.25 m
receiver:
  - shunt: {c: 2 pF, stray: true}     # of the mount, at the body's skin
  - series: {r: {min: 1 kΩ, max: 1 MΩ, series: E6}}       # keeps the input from oscillating
  - shunt: {r: 10 GΩ}                 # bias path
  - follower:
      bandwidth: 10 MHz
      phase_margin: 65 deg
      capacitance: 4 pF
      differential_capacitance: 5 pF
      bias_current: 2 pA
      voltage_noise: 6 nV/rtHz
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
