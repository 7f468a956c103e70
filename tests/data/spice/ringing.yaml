model: {r: 470 kΩ, c: 2 pF}
band: [20000 Hz, 20000.001 Hz]
antenna: {length: 1 m, radius: 2 mm, capacitance: 10 pF, effective_height: 0.5 m}
receiver:
  - shunt: {c: 150 pF, guard: 99 %}
  - series: {r: 220 kΩ}
  - shunt: {r: 100 MΩ, c: 8 pF, guard: 70 %}
  - follower: {bandwidth: 5 MHz, capacitance: 1 pF, voltage_noise: 8 nV/rtHz, noise_corner: 5 kHz, current_noise: 30 fA/rtHz}
