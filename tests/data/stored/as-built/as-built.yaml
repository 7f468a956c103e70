# Written by whipz: the scenario with every free value fixed.
format: 1
name: s, as built
model:
  c: 4 pF
antenna:
  kind: dipole
  length: 1 m
  radius: 2 mm
  capacitance: 27 pF
receiver:
- shunt:
    r:
      value: 10 MΩ
      tolerance: 95 kΩ
    c:
      value: 7.00003 pF
      tolerance: 110 fF
samples: 5
assumptions:
- The tolerances are those left after measuring one arm, so the common-mode rejection from this file is too good. The report of `whipz fit` has the figure to count on.
