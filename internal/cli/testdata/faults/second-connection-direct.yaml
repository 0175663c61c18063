# As second-connection.yaml, with the pool calling its own entry.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: second-connection}
spec:
  tasks:
    - name: web
      threads: 50
      entries: [{name: request, arrivalRate: 50/s, calls: [{to: outer}]}]
    - name: pool
      threads: 10
      entries:
        - {name: outer, delay: 20ms, calls: [{to: inner}]}
        - {name: inner, delay: 5ms}
  objectives: [{workload: request, maxResponseTime: 50ms}]
