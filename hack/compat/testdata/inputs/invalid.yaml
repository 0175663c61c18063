apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: invalid}
spec:
  tasks: [{name: server, entries: [{name: request, arrivalRate: 5/s, calls: [{to: nowhere}]}]}]
