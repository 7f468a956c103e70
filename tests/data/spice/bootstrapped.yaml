model: {r: 5 MΩ, c: 10 pF}
band: [5000 Hz, 5000.001 Hz]
antenna: {length: 1 m, radius: 2 mm, capacitance: 10 pF, effective_height: 0.5 m}
receiver:
  - series: {c: 47 pF}
  - shunt: {r: 10 MΩ, guard: 95 %}
  - follower: {gain: 1.02, bandwidth: 50 kHz, capacitance: 4 pF, voltage_noise: 20 nV/rtHz}
temperature: 250 K
