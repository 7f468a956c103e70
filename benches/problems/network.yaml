# The fixed capacitor leaves the antenna no DC path, so Z_a and h are the same for every arrangement.
name: A network of four parts under debye, in 16 cases
ionosphere: esrange/*
model: debye
plasma: {photoemission: 0}
antenna:
  elements: 4
  length: 1 m
  radius: 3 mm
receiver:
  - shunt: {c: 6 pF}
  - series: {c: 1 nF}
  - network: {parts: 4, r: {min: 1 kΩ, max: 1 GΩ}, c: {min: 1 pF, max: 10 nF}}
amplifier: {capacitance: 4 pF}
spin: 2 Hz
limits:
  min_spin_rejection: 70 dB
