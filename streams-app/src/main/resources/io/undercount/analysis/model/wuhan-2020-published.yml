# The same regions, with the values that Hu et al. (2021) published held fixed. What they do not give is fitted.
start: 2019-12-31
lockdown: 2020-01-23
end: 2020-03-01
origin: Wuhan
trusted: China excl. Hubei
parameters:
  travellers_per_point: [10000, 160000]
  exposure_to_diagnosis_days: 10.2
  fixed_delay_share: [0, 0.9]
  destination_share: [0, 1]
regions:
  - name: Wuhan
    population: 11080000
    exposed_at_lockdown: 49800
    contacts: {before: 22.3, after: 4}
    mortality: 0.05
  - name: Hubei excl. Wuhan
    population: 48090000
    contacts: {before: [5, 40], after: 4}
    mortality: 0.04
  - name: China excl. Hubei
    population: 1341000000
    contacts: {2020-01-21: 19, 2020-01-25: [0, 40], 2020-02-10: [0, 20], 2020-02-27: [0, 20]}
    mortality: 0.01
