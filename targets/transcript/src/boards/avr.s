; simavr exits when the processor sleeps with its interrupts off.
.global stop
stop:
  cli
  sleep
