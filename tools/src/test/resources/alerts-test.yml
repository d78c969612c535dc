rule_files:
  - ../../../../distribution/src/package/platter-alerts.yml
tests:
  - interval: 1m
    input_series:
      - {series: 'platter_disk_info{disk="1",path="/dev/sdb",model="M",serial="S1"}', values: 1x10}
      - {series: 'platter_disk_state{disk="1",state="waking"}', values: 1x3 stale}
      - {series: 'platter_disk_state{disk="1",state="failed"}', values: _x4 1x6}
      - {series: 'platter_disk_read_errors_total{disk="1"}', values: 0x4 8x5}
      - {series: 'platter_disk_write_errors_total{disk="1"}', values: 0x10}
      - {series: 'platter_disk_checksum_errors_total{disk="1"}', values: 0x4 1x5}
    alert_rule_test:
      - {eval_time: 3m, alertname: PlatterDiskOut, exp_alerts: []}
      - {eval_time: 3m, alertname: PlatterDiskErrors, exp_alerts: []}
      - eval_time: 8m
        alertname: PlatterDiskOut
        exp_alerts:
          - exp_labels: {severity: warning, disk: "1", state: failed, path: /dev/sdb, model: M, serial: S1}
            exp_annotations: {summary: "Disk 1 (/dev/sdb, serial S1) is failed."}
      - eval_time: 8m
        alertname: PlatterDiskErrors
        exp_alerts:
          - exp_labels: {severity: warning, disk: "1", path: /dev/sdb, model: M, serial: S1}
            exp_annotations: {summary: "Disk 1 (/dev/sdb, serial S1) has had 9 errors."}
