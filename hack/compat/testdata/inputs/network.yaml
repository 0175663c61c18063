apiVersion: capacity.lqn.dev/v1alpha1
kind: QueueingModel
metadata: {name: network}
spec:
  stations: [{name: web, servers: 2}, {name: disk}]
  classes:
    - {name: api, arrivalRate: 40/s, demands: {web: 25ms, disk: 5ms}}
  objectives: [{workload: api, maxResponseTime: 80ms}]
