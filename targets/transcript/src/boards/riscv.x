/* QEMU loads the whole program into RAM, and starts at its first byte. */
SECTIONS {
  . = 0x80000000;
  .text : { KEEP(*(.start)) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) }
}
STACK_TOP = 0x81000000;
ENTRY(main);
