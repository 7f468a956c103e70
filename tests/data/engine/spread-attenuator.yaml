ionosphere: poker-flat/jan-night-*
model: debye
band: [100 Hz, 40 kHz]
altitude: [90 km, 350 km]
antenna:
  kind: spheres
  length: 2.8 m
  radius: 30 mm
  wall: 0.5 mm
  boom_radius: 10 mm
  boom_wall: 1 mm
  material: {density: 1900, modulus: 25 GPa}
  tip_mass: 30 g
  body: {radius: 0.22 m, length: 4.5 m}
  position: 0.8 m
receiver:
  - series: {r: 10 kΩ}                                                     # damping
  - shunt: {c: {value: 8 pF, tolerance: 2 pF}, stray: true, guard: 90 %}   # stub and PCB
  - series: {r: 10 kΩ}                                                     # protection
  - shunt: {c: 2 pF, stray: true, guard: 100 %}                            # BAV199, bootstrapped
  - shunt: {r: {min: 10 MΩ, max: 10 GΩ, series: E6, tolerance: 5 %}}
  - follower: {gain: 0.9999, bandwidth: 11 MHz, capacitance: {value: 7 pF, tolerance: 15 %}, bias_current: 10 pA, voltage_noise: 5.1 nV/rtHz, noise_corner: 15 Hz, current_noise: 1.8 fA/rtHz}
  - series: {r: 100 Ω}
  - shunt: {c: 350 pF, stray: true}     # 3.5 m RG-178
  - series: {c: {min: 1 nF, max: 100 nF, series: E12, tolerance: 5 %}}
  - shunt: {r: {min: 10 kΩ, max: 1 MΩ, series: E96, tolerance: 0.1 %}}
amplifier: {capacitance: 6 pF, bias_current: 50 pA, voltage_noise: 8 nV/rtHz, current_noise: 5 fA/rtHz}
objective: spread
spin: 1 Hz
limits:
  min_spin_rejection: 30 dB
  max_noise: 500 nV/m/rtHz
  max_loop_gain: 0.9
