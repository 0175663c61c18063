# An M/M/c queue: 40 operators answer in 45.5 s, 33 in 62 s, and 20 are overloaded.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: calls}
spec:
  tasks:
    - name: operators
      threads: 40
      entries: [{name: call, arrivalRate: 2500/h, delay: 45s}]
  objectives: [{workload: call, maxResponseTime: 52s}]
  solver: {method: Analytic}
