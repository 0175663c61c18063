# The model is sound, but its workers are killed.
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: failed}
spec:
  tasks: [{name: server, entries: [{name: request, arrivalRate: 5/s, delay: 100ms}]}]
  solver: {method: Analytic}
