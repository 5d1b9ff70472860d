apiVersion: v1
kind: Service
metadata:
  name: server
spec:
  selector: { app: server }
  ports:
    - port: 3000
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: server
spec:
  replicas: 2
  selector:
    matchLabels: { app: server }
  template:
    metadata:
      labels: { app: server }
    spec:
      securityContext: { runAsNonRoot: true }
      containers:
        - name: server
          image: cellfree-sweep
          args: [serve, --host, 0.0.0.0]
          env:
            - name: CELLFREE_TOKEN
              valueFrom:
                secretKeyRef: { name: cellfree, key: token }
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: cellfree, key: redis-password }
            - name: REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379
          # Not /health, which fails while Redis does: a restart would not mend that, and the
          # server must stay reachable to name the cause and to delete sweeps from a full Redis.
          readinessProbe:
            httpGet: { path: /live, port: 3000 }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /live, port: 3000 }
            initialDelaySeconds: 20
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
