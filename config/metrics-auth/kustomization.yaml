# Serves /metrics over HTTPS, and only to those who are bound to lqn-operator-metrics-reader.
# List this folder under `components` in an overlay of config/default.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - role.yaml
  - role_binding.yaml
  - reader_role.yaml
patches:
  - target: {kind: Deployment, name: lqn-operator}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --metrics-auth}
