# One of three antennas for the same flight, receiver and mass limit:
#   whipz compare whip.yaml dipole.yaml spheres.yaml
name: Dipole
ionosphere: andoya/*
model: debye
antenna:
  kind: dipole
  length: {min: 0.3 m, max: 3 m}      # of one arm
  radius: {min: 1 mm, max: 15 mm}
  wall: 0.4 mm
  gap: 10 mm
  material: aluminium
  body: {radius: 0.15 m, length: 2.5 m}
  position: 0.25 m
receiver:
  - shunt: {c: 2 pF, stray: true}
  - series: {c: {min: 1 pF, max: 10 nF}}
  - shunt: {r: {min: 100 kΩ, max: 1 GΩ}}
amplifier:
  capacitance: 2 pF
  bias_current: 10 pA
  voltage_noise: 5 nV/rtHz
  current_noise: 1.8 fA/rtHz
spin: 2 Hz
limits:
  min_spin_rejection: 40 dB
  max_noise: 600 nV/m/rtHz
  max_mass: 300 g
  min_bending_frequency: 6 Hz
