apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  selector:
    matchLabels: { app: worker }
  template:
    metadata:
      labels: { app: worker }
    spec:
      securityContext: { runAsNonRoot: true }
      # Longer than the 20 s that a worker takes at most to drain.
      terminationGracePeriodSeconds: 30
      containers:
        - name: worker
          image: cellfree-sweep
          # It starts a thread for each CPU of its limit. To run your own files, add: --allow, /code/FILE
          args: [worker]
          env:
            - name: REDIS_PASSWORD
              valueFrom:
                secretKeyRef: { name: cellfree, key: redis-password }
            - name: REDIS_URL
              value: redis://:$(REDIS_PASSWORD)@redis:6379
            # Octave and some packages of Python write there.
            - name: HOME
              value: /tmp
          volumeMounts:
            - { name: code, mountPath: /code, readOnly: true }
            - { name: scratch, mountPath: /tmp }
          resources:
            limits: { cpu: '4', memory: 2Gi }
          securityContext: { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true }
      volumes:
        - name: code
          configMap: { name: cellfree-code, optional: true }
        - name: scratch
          emptyDir: {}
---
apiVersion: keda.sh/v1alpha1
kind: TriggerAuthentication
metadata:
  name: server
spec:
  secretTargetRef:
    - { parameter: token, name: cellfree, key: token }
---
# The queue holds two jobs for each thread while a sweep has work enough, and fewer at its end.
# So one pod for four jobs doubles the workers until they reach the most, or the work runs out.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef: { name: worker }
  minReplicaCount: 0
  maxReplicaCount: 50
  triggers:
    - type: metrics-api
      metadata:
        url: http://server.cellfree.svc:3000/v1/queue
        valueLocation: length
        targetValue: '4'
        authMode: bearer
      authenticationRef: { name: server }
