# A whole instrument with a follower. alternatives.py varies it.
name: Esrange dipole
band: [3 kHz, 60 kHz]
altitude: [80 km, 300 km]
ionosphere: esrange/*
model: debye
antenna:
  kind: dipole
  length: 1.8 m
  radius: 10 mm
  wall: 0.4 mm
  gap: 0.1 m
  position: 0.25 m
  body: {radius: 0.15 m, length: 2.5 m}
receiver:
  - shunt: {c: {value: 1 pF, tolerance: 0.1 pF}, stray: true}
  - series: {r: 47 kΩ, part: damping}
  - shunt: {c: 5 pF, stray: true, guard: 90 %}
  - shunt: {r: 1 GΩ, part: bias}
  - follower: {gain: 0.999, bandwidth: 10 MHz, capacitance: 1 pF, max_output: 4.5 V,
               bias_current: 1 pA, voltage_noise: 5 nV/rtHz, current_noise: 1 fA/rtHz}
  - series: {c: {min: 1 nF, max: 22 nF, series: E6, tolerance: 2 %}, part: spin filter}
  - shunt: {r: {min: 1 kΩ, max: 100 kΩ, series: E12}, part: spin filter}
amplifier: {gain: {min: 1, max: 1000}, max_output: 4.5 V, voltage_noise: 8 nV/rtHz}
filter: {highpass: 300 Hz, lowpass: 80 kHz, order: 4}
adc: {full_scale: 2.5 V, bits: 14, rate: 250 kHz}
spin: 2 Hz
signal:
  weakest: {3 kHz: 2 µV/m/rtHz, 60 kHz: 300 nV/m/rtHz}
  strongest: 20 mV/m
  steady: 100 mV/m
limits:
  max_deviation: 1 dB
  min_snr: 10 dB
  min_headroom: 6 dB
  min_cmrr: 20 dB
  max_mass: 300 g
  min_bending_frequency: 6 Hz
