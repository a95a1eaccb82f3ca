# The three regions of Hu et al. (2021), with ranges that assume little.
start: 2019-12-31
lockdown: 2020-01-23
end: 2020-03-01
origin: Wuhan
trusted: China excl. Hubei
parameters:
  travellers_per_point: [20000, 160000]
  exposure_to_diagnosis_days: [4, 16]
  fixed_delay_share: [0, 0.9]
  destination_share: [0, 1]
regions:
  - name: Wuhan
    population: 11080000
    exposed: [1, 10000]
    contacts: {before: [10, 50], after: [3.5, 4.5]}
    mortality: 0.05
  - name: Hubei excl. Wuhan
    population: 48090000
    contacts: {before: [5, 40], after: [3.5, 4.5]}
    mortality: 0.04
  - name: China excl. Hubei
    population: 1341000000
    contacts: {2020-01-21: [0, 40], 2020-01-25: [0, 40], 2020-02-10: [0, 20], 2020-02-27: [0, 20]}
    mortality: 0.01
