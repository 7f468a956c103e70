# A dipole with a follower at each arm, for every condition of one launch site. Run it with `whipz optimize`.
#
# A value is fixed (1 m), a range ({min: 0.5 m, max: 2 m}) or a list ({choices: [2 mm, 3 mm]}). Add `series: E24` to a
# range for standard parts, and `tolerance: 5 %` to hold the limits at the worst corner. The figures of the op-amps
# and the signal are examples: put in your own.
name: Esrange dipole
document: {project: VLF receiver, revision: A}      # the report's title block; also `author` and `date`
band: [3 kHz, 60 kHz]
altitude: [80 km, 300 km]
ionosphere: esrange/*         # winter and summer, day and night, solar minimum and maximum;
                              # `whipz profile` lists the others, and your own IRI file works too
antenna:
  kind: dipole                # or whip, or spheres
  length: {min: 1 m, max: 3 m}                     # of each arm
  radius: {choices: [8 mm, 10 mm, 12 mm, 16 mm]}    # the tubes in stock
  wall: 0.4 mm
  gap: 0.1 m                  # the insulator at each root
  position: 0.25 m            # behind the nose
  body: {radius: 0.15 m, length: 2.5 m}

receiver:                     # of one arm, from the antenna to the amplifier
  - shunt: {c: {value: 1 pF, tolerance: 0.3 pF, mismatch: 0.1 pF}, stray: true, part: mount}
  - series: {r: {min: 1 kΩ, max: 100 kΩ, series: E6}, part: damping}    # keeps the input from oscillating
  - shunt: {c: 5 pF, stray: true, guard: 90 %, part: cable}             # inside a driven shield
  - shunt: {c: 1.5 pF, stray: true, part: clamp diodes}
  - shunt: {r: 1 GΩ, part: bias}
  - shunt: {c: 0.2 pF, stray: true}                                     # the bias resistor's own
  - follower: {part: JFET op-amp, bandwidth: 10 MHz, phase_margin: 65 deg, capacitance: 4 pF,
               differential_capacitance: 5 pF, max_input: 3 V, max_output: 4.5 V,
               bias_current: 2 pA, voltage_noise: 6 nV/rtHz, current_noise: 1 fA/rtHz}
  - network:                  # any ladder of up to so many parts, to keep the spin signal out
      parts: 4
      r: {min: 1 kΩ, max: 1 MΩ, series: E12, tolerance: 1 %}
      c: {min: 100 pF, max: 22 nF, series: E6, tolerance: 5 %}
amplifier: {gain: {min: 1, max: 1000}, bandwidth: 10 MHz, max_output: 4.5 V, voltage_noise: 8 nV/rtHz}
filter: {highpass: 300 Hz, lowpass: 80 kHz, order: 4}
adc: {full_scale: 2.5 V, bits: 14, rate: 250 kHz}

spin: 2 Hz
signal:
  weakest: {3 kHz: 2 µV/m/rtHz, 60 kHz: 300 nV/m/rtHz}      # what must be seen
  strongest: 20 mV/m          # what must not clip, as a peak
  steady: 100 mV/m            # the DC field, which the spin turns into a signal

limits:
  max_deviation: 3 dB
  min_snr: 10 dB
  min_headroom: 6 dB
  min_cmrr: 15 dB
  min_spin_rejection: 70 dB
  max_loop_gain: 0.9
  max_mass: 300 g
  min_bending_frequency: 6 Hz
