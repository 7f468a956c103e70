ionosphere: wallops/jul-day-solarmax
model: kamada
altitude: [200 km, 200.001 km]
band: [50000 Hz, 50000.001 Hz]
antenna: {elements: 4, length: 1 m, radius: 2 mm, capacitance: 35 pF, effective_height: 0.5 m}
receiver:
  - shunt: {r: 1 MΩ, c: 5 pF}
  - follower: {gain: 2, bandwidth: 100 kHz, capacitance: 3 pF, voltage_noise: 3 nV/rtHz, current_noise: 10 fA/rtHz}
  - series: {r: 4.7 kΩ}
  - shunt: {c: 220 pF}
  - series: {c: 22 nF}
  - shunt: {r: 47 kΩ}
amplifier: {capacitance: 10 pF, voltage_noise: 12 nV/rtHz, current_noise: 1 pA/rtHz}
