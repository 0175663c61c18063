apiVersion: apps/v1
kind: Deployment
metadata:
  name: lqn-operator
  namespace: lqn-system
spec:
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: lqn-operator
      app.kubernetes.io/component: manager
  template:
    metadata:
      labels:
        app.kubernetes.io/name: lqn-operator
        app.kubernetes.io/component: manager
    spec:
      serviceAccountName: lqn-operator
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: manager
          # Solver pods run this image too, unless --worker-image names another.
          image: lqn-operator:0.2.0
          command: [/manager]
          args:
            - --leader-elect
            - --metrics-address=:8080
            - --health-address=:8081
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: POD_NAMESPACE
              valueFrom:
                fieldRef: {fieldPath: metadata.namespace}
            - name: GOMAXPROCS
              valueFrom:
                resourceFieldRef: {resource: limits.cpu, divisor: "1"}
            - name: GOMEMLIMIT
              valueFrom:
                resourceFieldRef: {resource: limits.memory, divisor: "1"}
          ports:
            - {name: metrics, containerPort: 8080}
            - {name: health, containerPort: 8081}
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 128Mi}
            limits: {cpu: "2", memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
