ionosphere: andoya/jul-day-solarmin
model: debye
altitude: [85 km, 85.001 km]
band: [10000 Hz, 10000.001 Hz]
plasma: {field_angle: 60 deg, photoemission: 30 µA/m²}
antenna: {elements: 4, length: 1 m, radius: 2 mm, capacitance: 35 pF, effective_height: 0.9 m}
receiver:
  - shunt: {c: 20 pF, guard: 100 %}
  - series: {r: 47 kΩ}
  - shunt: {c: 3 pF, guard: 50 %}
  - follower: {gain: 0.98, bandwidth: 1 MHz, capacitance: 2 pF, bias_current: 1 pA, voltage_noise: 6 nV/rtHz, current_noise: 1 fA/rtHz}
