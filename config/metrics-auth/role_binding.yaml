apiVersion: rbac.authorization.k8s.io/v1
kind: ClusterRoleBinding
metadata:
  name: lqn-operator-metrics-auth-lqn-system
roleRef:
  apiGroup: rbac.authorization.k8s.io
  kind: ClusterRole
  name: lqn-operator-metrics-auth-lqn-system
subjects:
  - {kind: ServiceAccount, name: lqn-operator, namespace: lqn-system}
