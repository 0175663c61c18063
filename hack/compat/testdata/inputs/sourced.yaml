apiVersion: v1
kind: ConfigMap
metadata: {name: tickets}
data:
  model.lqn: |
    $customers = 5
    G "Tickets" 1e-05 100 10 0.9 -1
    P 2
      p homes i
      p server f m 2
    -1
    T 2
      t customers r browse -1 homes z 5000 m $customers
      t tickets n reserve -1 server m 4
    -1
    E 2
      s browse 0 -1
      y browse reserve 2 -1
      s reserve 40 15 -1
    -1
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: tickets}
spec:
  source:
    configMapKeyRef: {name: tickets, key: model.lqn}
    timeUnit: ms
    variables: {customers: 20}
  solver: {maxEvents: 1000000}
