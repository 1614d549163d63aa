/* Fits QEMU's microbit and lm3s6965evb. The inputs are loaded into the last 64K of the flash. */
MEMORY {
  FLASH : ORIGIN = 0, LENGTH = 192K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
INPUTS = 192K;
ENTRY(reset);

SECTIONS {
  .vectors : { LONG(ORIGIN(RAM) + LENGTH(RAM)); LONG(reset | 1); } > FLASH
  .text : { *(.text .text.*) } > FLASH
  .rodata : { *(.rodata .rodata.*) } > FLASH
  .data : { *(.data .data.* .bss .bss.*) } > RAM
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}

ASSERT(SIZEOF(.data) == 0, "a matcher may use no RAM but the stack");
