# Prometheus alert rules. List this file under rule_files, and scrape each daemon's /metrics in a job called "platter".
groups:
  - name: platter
    rules:
      - alert: PlatterDown
        expr: up{job="platter"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "The daemon does not answer."
      - alert: PlatterDataLost
        expr: platter_array_state{state="damaged"} == 1
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "Some titles cannot be read; 'platter array status' names them."
      - alert: PlatterDegraded
        expr: platter_array_state{state="degraded"} == 1
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "A disk is out or in doubt; 'platter array status' says what to do."
      - alert: PlatterDiskOut
        expr: >-
          platter_disk_state{state=~"failed|missing|stalled|read-only"}
          * on (job, instance, disk) group_left (path, model, serial) platter_disk_info
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Disk {{ $labels.disk }} ({{ $labels.path }}, serial {{ $labels.serial }}) is {{ $labels.state }}."
      - alert: PlatterDiskErrors
        expr: >-
          ((platter_disk_read_errors_total + platter_disk_write_errors_total + platter_disk_checksum_errors_total) > 0)
          * on (job, instance, disk) group_left (path, model, serial) platter_disk_info
        labels:
          severity: warning
        annotations:
          summary: "Disk {{ $labels.disk }} ({{ $labels.path }}, serial {{ $labels.serial }}) has had {{ $value }} errors."
      - alert: PlatterDiskSlow
        expr: >-
          (rate(platter_disk_slow_seconds_total[15m]) > 0.1 or increase(platter_disk_stalls_total[1h]) > 5)
          * on (job, instance, disk) group_left (path, model, serial) platter_disk_info
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Disk {{ $labels.disk }} ({{ $labels.path }}, serial {{ $labels.serial }}) is slow, or keeps stalling."
      - alert: PlatterScrubOverdue
        expr: platter_last_scrub_age_seconds > 45 * 86400
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "No scrub has checked everything for over 45 days."
      - alert: PlatterNearlyFull
        expr: platter_free_bytes / platter_capacity_bytes < 0.1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "Less than a tenth of the array is free, so a rebuild may lack room."
      - alert: PlatterViewersStall
        expr: increase(platter_hiccups_total[10m]) > 0
        labels:
          severity: warning
        annotations:
          summary: "Viewers have stalled through the server's fault."
