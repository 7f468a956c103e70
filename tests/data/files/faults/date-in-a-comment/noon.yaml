ionosphere: noon.csv
model: debye
antenna: {kind: spheres, length: 2 m, radius: 40 mm}
receiver: [shunt: {r: 1 GΩ, c: 3 pF}]
amplifier: {voltage_noise: 5 nV/rtHz}
