# The model of the Deployment in ../workload. Change the two in the same commit.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata:
  name: web
  annotations:
    # Argo CD applies this before the default wave, 0, and waits until it is Healthy.
    argocd.argoproj.io/sync-wave: "-1"
spec:
  requireObjectives: true
  tasks:
    # Each replica is an M/M/1 queue: 4 replicas answer in 16 ms, and 2 in 40 ms.
    - name: web
      replicas: 4
      cores: 1
      entries: [{name: page, arrivalRate: 150/s, demand: 10ms}]
  objectives: [{workload: page, maxResponseTime: 25ms}]
