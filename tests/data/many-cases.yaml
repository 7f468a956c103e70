# 960 cases on a wide band. CI evaluates it, with its report, in 1 GB of address space.
ionosphere: "*/*"
model: magnetized
plasma: {sheath_scale: [0.5, 1, 2], field_angle: [75 deg, 80 deg, 85 deg, 90 deg]}
band: [100 Hz, 1 MHz]
altitude: [80 km, 500 km]
antenna: {elements: 4, length: 1 m, radius: 2 mm}
receiver: [{shunt: {r: 100 MΩ, c: 10 pF}}]
