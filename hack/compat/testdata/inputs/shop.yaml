apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: shop}
spec:
  processors: [{name: db-host, cores: 4, scheduling: FCFS}]
  tasks:
    - name: shoppers
      clients: 100
      thinkTime: 5s
      entries: [{name: visit, calls: [{to: browse, mean: 4}]}]
    - name: web
      replicas: 2
      cores: 2
      threads: 16
      entries:
        - {name: browse, demand: 6ms, calls: [{to: query, mean: 2}], afterReply: [{demand: 2ms}]}
        - {name: api, arrivalRate: 40/s, demand: 3ms, calls: [{to: query}]}
    - name: db
      processor: db-host
      threads: 2
      entries: [{name: query, demand: 2ms, delay: 3ms}]
  objectives:
    - {workload: api, maxResponseTime: 100ms}
    - {processor: db-host, maxUtilization: 0.7}
  solver: {method: Analytic, precision: 0.05, maxEvents: 1000000}
