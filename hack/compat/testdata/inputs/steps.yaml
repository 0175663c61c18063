apiVersion: capacity.lqn.dev/v1alpha1
kind: WorkflowModel
metadata: {name: steps}
spec:
  stations: [{name: cpu}, {name: disk}]
  stepLengths: Exponential
  steps:
    - {name: extract, demands: {cpu: 400ms, disk: 600ms}}
    - {name: index, demands: {cpu: 700ms, disk: 100ms}}
    - {name: publish, after: [extract, index], demands: {disk: 300ms}}
