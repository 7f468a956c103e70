ionosphere: esrange/jan-night-solarmin
model: magnetized
altitude: [90 km, 90.001 km]
band: [3000 Hz, 3000.001 Hz]
antenna: {kind: dipole, length: 2 m, radius: 6 mm, capacitance: 22 pF, effective_height: 2 m}
receiver:
  - shunt: {c: 6 pF, stray: true, guard: 90 %}
  - series: {r: 10 kΩ, c: 100 pF}
  - shunt: {r: 1 GΩ}
  - follower: {gain: 0.999, bandwidth: 2 MHz, capacitance: 2 pF, voltage_noise: 5 nV/rtHz}
  - series: {c: 10 nF}
  - shunt: {r: 10 kΩ}
